package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Kondo;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.OperatorProduct;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationAgainstExactTest {
  private static final int[][] SHAPES = {{3}, {4}, {2, 2}, {2}};

  /**
   * Random models, algorithms and operators; the exact side shares no code with the sweep but K.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
  void randomModelsAgree(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    assertAllAgree(
        Models.random(random, SHAPES[seed % SHAPES.length]), Algorithm.DEFAULT, random, seed);
  }

  /** Each channel, with real and with complex hopping. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void complexWeightsAgree(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] shape = SHAPES[seed / 2 % SHAPES.length];
    assertAllAgree(
        seed % 3 == 0 ? Models.random(random, shape) : Models.randomComplex(random, shape),
        Algorithm.DEFAULT.with(Algorithm.Channel.values()[seed % 2]),
        random,
        seed);
  }

  static IntStream moreSeeds() {
    return IntStream.rangeClosed(13, Integer.getInteger("draws", 60));
  }

  @ParameterizedTest
  @MethodSource("moreSeeds")
  @Tag("slow")
  void moreComplexWeightsAgree(int seed) {
    complexWeightsAgree(seed);
  }

  private static void assertAllAgree(
      FermionModel model, Algorithm fields, SplittableRandom random, int seed) {
    TimeGrid time = new TimeGrid(random.nextDouble(0.8, 1.6), random.nextInt(5, 14));
    Algorithm algorithm =
        fields
            .with(Models.pick(random, Algorithm.Acceptance.values()))
            .with(Models.pick(random, Algorithm.AuxiliaryField.values()))
            .with(Models.pick(random, Algorithm.Kinetic.values()))
            .with(Models.pick(random, Algorithm.Stabilization.values()))
            .withBlockSlices(random.nextInt(2, 6))
            .withGlobalMoves(random.nextInt(2));
    List<Probe> probes =
        new ArrayList<>(
            List.of(
                new Probe(new Occupations(), Timing.EQUAL),
                new Probe(new BondEnergies(), Timing.EQUAL)));
    for (Quantity quantity : Models.correlations()) {
      probes.add(new Probe(quantity, Timing.EQUAL));
      probes.add(new Probe(quantity, Timing.INTEGRAL));
    }
    int sites = model.sites();
    probes.add(
        new Probe(
            new OperatorProduct(
                Models.randomOperator(random, sites, 4).times(0.6, 0.8), Operator.ONE, true),
            Timing.EQUAL));
    probes.add(
        new Probe(
            new OperatorProduct(
                Models.randomOperator(random, sites, 2),
                Models.randomOperator(random, sites, 2),
                false),
            Timing.SLICES));
    assertAgreement(new FermionSimulation(model, time, algorithm, probes), 10_000, seed);
  }

  @Test
  void aSingleSliceWithoutHoppingIsErgodic() {
    FermionModel model = Models.periodic(4, 2, 2).withHopping(0, 0);
    Probe spins =
        new Probe(new SiteCorrelation(SiteCorrelation.Kind.SPIN_Z, Grouping.PAIR), Timing.EQUAL);
    assertAgreement(
        new FermionSimulation(model, new TimeGrid(0.5, 1), Algorithm.DEFAULT, List.of(spins)),
        10_000,
        1);
  }

  /** Doubly occupied and empty sites are separated by a barrier of order β|U|. */
  @Test
  void globalMovesMendACaseThatIsWrongWithoutThem() {
    FermionModel model = Models.periodic(-16, -8.05, 2).withHopping(0.02, 0);
    TimeGrid time = TimeGrid.withStep(10, 0.08);
    List<Probe> probes = List.of(new Probe(new Occupations(), Timing.EQUAL));
    FermionSimulation local =
        new FermionSimulation(model, time, Algorithm.DEFAULT.withGlobalMoves(0), probes);
    double exact =
        ExactSolution.withSplit(model, time, Algorithm.Kinetic.EXACT).values(probes.get(0))[0];
    double[] stuck =
        Models.average(
            new Chain(local, 200, 1, 0).run(4000),
            local.column(probes.get(0)),
            FermionSimulation.WEIGHT);
    assertThat(Math.abs(stuck[0] - exact)).isGreaterThan(0.2).isGreaterThan(20 * stuck[1]);
    assertAgreement(new FermionSimulation(model, time, Algorithm.DEFAULT, probes), 4000, 1);
  }

  /** Rounding; with local spins, also the weight e^−14 of their charge fluctuations. */
  private static double slack(FermionSimulation simulation) {
    return simulation.model().interaction() instanceof Kondo ? 1e-5 : 1e-7;
  }

  static void assertAgreement(FermionSimulation simulation, int sweeps, long seed) {
    ChainResult result = new Chain(simulation, 200, seed, 0).run(sweeps);
    ExactSolution exact =
        ExactSolution.withSplit(
            simulation.model(), simulation.time(), simulation.algorithm().kinetic());
    for (Probe probe : simulation.probes()) {
      double[] expected = exact.values(probe);
      int sign =
          probe.timing() == Timing.EQUAL
              ? FermionSimulation.WEIGHT
              : FermionSimulation.DISPLACED_WEIGHT;
      for (int i = 0; i < expected.length; i++) {
        double[] measured = Models.average(result, simulation.column(probe) + i, sign);
        assertThat(measured[0])
            .as("%s, entry %d", probe, i)
            .isCloseTo(expected[i], within(5 * measured[1] + slack(simulation)));
        assertThat(measured[1])
            .as("error of %s", probe)
            .isLessThan(0.03 * Math.max(1, Math.abs(expected[i])));
      }
    }
  }
}
