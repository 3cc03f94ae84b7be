package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Holstein;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.Kondo;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Phonons;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OtherModelsTest {
  private static List<Probe> probes(Timing... timings) {
    List<Probe> probes =
        new ArrayList<>(
            List.of(
                new Probe(new Occupations(), Timing.EQUAL),
                new Probe(new BondEnergies(), Timing.EQUAL)));
    for (Timing timing : timings) {
      Models.correlations().forEach(quantity -> probes.add(new Probe(quantity, timing)));
    }
    return probes;
  }

  private static FermionModel extended(double u, double v, double mu) {
    Lattice lattice = Lattice.hypercubic(Boundary.PERIODIC, 4);
    return FermionModel.of(lattice, new Hubbard(Collections.nCopies(4, u), v)).withMu(mu);
  }

  @ParameterizedTest
  @CsvSource({"2, 0.4, 1", "2, -0.4, 0.5", "-3, 0.8, -1.9", "-1, -0.5, -0.4"})
  @Tag("slow")
  void theExtendedModelAgreesWithExact(double u, double v, double mu) {
    Algorithm algorithm = Algorithm.DEFAULT.withGlobalMoves(1);
    SimulationAgainstExactTest.assertAgreement(
        new FermionSimulation(
            extended(u, v, mu),
            new TimeGrid(1.2, 12),
            algorithm,
            probes(Timing.EQUAL, Timing.INTEGRAL)),
        30_000,
        1);
  }

  @Test
  void theExtendedModelHasNoSignProblemWhereUAttractsEnough() {
    ChainResult result =
        new Chain(
                new FermionSimulation(
                    extended(-3, 1.5, -2), new TimeGrid(8, 80), Algorithm.DEFAULT, List.of()),
                0,
                1,
                0)
            .run(500);
    assertThat(
            IntStream.range(0, result.bins())
                .mapToDouble(bin -> result.sum(bin)[FermionSimulation.SIGN])
                .sum())
        .isEqualTo(500);
  }

  /** With the real field, the transverse estimator of a local spin rests on rare paths. */
  @ParameterizedTest
  @CsvSource({"SPIN, SPIN_Z", "CHARGE, SPIN_X"})
  @Tag("slow")
  void theKondoChainAgreesWithExactAndItsChargeIsFrozen(
      Algorithm.Channel channel, SiteCorrelation.Kind kind) {
    FermionModel model =
        FermionModel.of(Kondo.withSpins(Lattice.hypercubic(Boundary.OPEN, 3)), new Kondo(1.6, 3));
    List<Probe> probes = probes();
    Quantity spins = new SiteCorrelation(kind, Grouping.DISPLACEMENT);
    probes.add(new Probe(spins, Timing.EQUAL));
    probes.add(new Probe(spins, Timing.INTEGRAL));
    SimulationAgainstExactTest.assertAgreement(
        new FermionSimulation(model, new TimeGrid(2, 16), Algorithm.DEFAULT.with(channel), probes),
        15_000,
        1);
  }

  /** Without hopping, a shift of X turns the coupling into −(g²/ω)(n − 1)². */
  @Test
  @Tag("slow")
  void theHolsteinAtomHasItsClosedForm() {
    double g = 0.9;
    double omega = 0.8;
    double beta = 3;
    double mu = -0.15;
    FermionModel model =
        FermionModel.of(Lattice.hypercubic(Boundary.OPEN, 1), new Holstein(g, omega)).withMu(mu);
    List<Probe> probes =
        List.of(new Probe(new Occupations(), Timing.EQUAL), new Probe(new Phonons(), Timing.EQUAL));
    FermionSimulation simulation =
        new FermionSimulation(model, new TimeGrid(beta, 120), Algorithm.DEFAULT, probes);
    ChainResult result = new Chain(simulation, 100, 1, 0).run(20_000);
    double empty = Math.exp(beta * (g * g / omega - mu));
    double pair = Math.exp(beta * (g * g / omega + mu));
    double z = empty + 2 + pair;
    double shift = 2 * g / omega;
    double[] expected = {
      (1 + pair) / z,
      (1 + pair) / z,
      pair / z,
      -shift * (pair - empty) / z,
      1 / Math.tanh(beta * omega / 2) + shift * shift * (pair + empty) / z,
      -shift * (pair + empty) / z
    };
    for (int k = 0; k < expected.length; k++) {
      double[] measured =
          Models.average(result, simulation.column(probes.get(0)) + k, FermionSimulation.WEIGHT);
      assertThat(measured[0]).isCloseTo(expected[k], within(4.5 * measured[1]));
      assertThat(measured[1]).isLessThan(0.03 * Math.abs(expected[k]));
    }
  }

  /** A closed shell, an open one at half filling, an odd number, one electron, and attraction. */
  @ParameterizedTest
  @CsvSource({"6, 4, 6", "4, 4, 4", "5, 2, 3", "3, 4, 1", "4, -3, 2"})
  @Tag("slow")
  @Tag("lengthy")
  void theProjectorFindsTheGroundState(int sites, double u, int electrons) {
    FermionModel model =
        Models.hubbard(u, u / 2, electrons % 2 == 0 ? Boundary.PERIODIC : Boundary.OPEN, sites)
            .inGroundState(electrons);
    SimulationAgainstExactTest.assertAgreement(
        new FermionSimulation(
            model,
            new TimeGrid(60, 400),
            Algorithm.DEFAULT.withGlobalMoves(0),
            probes(Timing.EQUAL)),
        64_000,
        1);
  }

  /**
   * Where no weight can turn negative the constraint is idle, and only a finite population biases
   * it.
   */
  @ParameterizedTest
  @CsvSource({"4, 2", "-3, -2"})
  @Tag("slow")
  void theConstrainedPathIsExactWithoutASignProblem(double u, double mu) {
    Algorithm algorithm =
        Algorithm.DEFAULT.with(new Algorithm.ConstrainedPath(200, OptionalDouble.empty()));
    SimulationAgainstExactTest.assertAgreement(
        new FermionSimulation(
            Models.periodic(u, mu, 4), new TimeGrid(2, 20), algorithm, probes(Timing.EQUAL)),
        64_000,
        1);
  }
}
