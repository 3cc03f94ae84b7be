package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Holstein;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.IsingModel;
import dqmc.engine.model.Kondo;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChainTest {
  private static final List<Probe> PROBES =
      List.of(
          new Probe(new Occupations(), Timing.EQUAL),
          new Probe(
              new SiteCorrelation(SiteCorrelation.Kind.SPIN_Z, Grouping.DISPLACEMENT),
              Timing.SLICES));

  static Stream<Simulation> simulations() {
    FermionModel model = Models.periodic(7, 2, 3, 2);
    IsingSimulation ising =
        new IsingSimulation(
            new IsingModel(model.lattice(), 1), 0.3, Algorithm.Acceptance.METROPOLIS);
    TimeGrid time = TimeGrid.withStep(5, 0.1);
    return Stream.of(
        new FermionSimulation(model, time, Algorithm.DEFAULT, PROBES),
        new FermionSimulation(
            model,
            time,
            Algorithm.DEFAULT.withMaxDrift(1e-11).withGlobalMoves(0),
            PROBES.subList(0, 1)),
        new FermionSimulation(
            model,
            time,
            Algorithm.DEFAULT
                .with(Algorithm.Stabilization.SPACE_TIME)
                .with(Algorithm.AuxiliaryField.GAUSSIAN),
            PROBES),
        new FermionSimulation(Models.periodic(0, 1, 3, 2), time, Algorithm.DEFAULT, PROBES),
        new FermionSimulation(
            model.withFluxQuanta(1), time, Algorithm.DEFAULT.withMaxDrift(1e-12), PROBES),
        new FermionSimulation(
            model, time, Algorithm.DEFAULT.with(Algorithm.Channel.CHARGE), PROBES),
        new FermionSimulation(
            FermionModel.of(model.lattice(), new Holstein(1, 1)), time, Algorithm.DEFAULT, PROBES),
        new FermionSimulation(
            FermionModel.of(Kondo.withSpins(Lattice.hypercubic(Boundary.OPEN, 2)), new Kondo(1, 2)),
            time,
            Algorithm.DEFAULT,
            PROBES),
        new FermionSimulation(
            model.inGroundState(5), time, Algorithm.DEFAULT, PROBES.subList(0, 1)),
        new FermionSimulation(
            model,
            time,
            Algorithm.DEFAULT.with(new Algorithm.ConstrainedPath(7, OptionalDouble.of(0.9))),
            PROBES,
            new Responses(OptionalDouble.of(0.9), true)),
        new FermionSimulation(
            Models.periodic(3, 1, 4)
                .withAdded(
                    Operator.spinDot(0, 1)
                        .plus(Operator.spinRaising(2).plus(Operator.spinRaising(2).adjoint()))),
            new TimeGrid(1, 10),
            Algorithm.DEFAULT,
            PROBES),
        new FermionSimulation(
            FermionModel.of(
                    Lattice.hypercubic(Boundary.PERIODIC, 4),
                    sites ->
                        List.of(
                            new Term.Vibration(Term.Vibration.Kind.ON_SITES, 1, 0.5, 0.1, 0.02)))
                .withFlavors(3),
            new TimeGrid(1, 10),
            Algorithm.DEFAULT,
            PROBES),
        ising,
        new PackedIsingSimulation(ising, 0.3),
        new PackedIsingSimulation(ising, 0.1));
  }

  @ParameterizedTest
  @MethodSource("simulations")
  @Tag("slow")
  void aChainRestoredAfterEverySweepEndsWithTheSameBits(Simulation simulation) {
    Chain whole = new Chain(simulation, 10, 7, 1);
    byte[] state = whole.save();
    for (int sweep = 0; sweep < 150; sweep++) {
      whole.sweep();
      Chain resumed = new Chain(simulation, 10, 7, 1);
      resumed.restore(state);
      resumed.sweep();
      state = resumed.save();
    }
    assertThat(state).isEqualTo(whole.save());
  }

  @ParameterizedTest
  @CsvSource({"-8, -4.1, 0", "4, 2, 0.5", "8, 3.5, 0.1"})
  @Tag("slow")
  void aWarmUpThatVisitsOtherSectorsIsRestoredToo(double u, double mu, double zeeman) {
    Simulation simulation =
        new FermionSimulation(
            Models.periodic(u, mu, 4).withZeeman(zeeman),
            TimeGrid.withStep(16, 0.1),
            Algorithm.DEFAULT,
            PROBES.subList(0, 1));
    Chain whole = new Chain(simulation, 120, 7, 1);
    byte[] state = whole.save();
    for (int sweep = 0; sweep < 130; sweep++) {
      whole.sweep();
      Chain resumed = new Chain(simulation, 120, 7, 1);
      resumed.restore(state);
      resumed.sweep();
      state = resumed.save();
    }
    assertThat(state).isEqualTo(whole.save());
    assertThat(ChainResult.read(state).excursions()).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({"4, 0.3, 0, SPIN", "-3, 0, 0, CHARGE", "-3, 0, 0, SPIN", "2, 0, 1, CHARGE"})
  @Tag("slow")
  void theResponseToMuIsTheSlopeOfTheExactValues(
      double u, double zeeman, double twist, Algorithm.Channel channel) {
    Lattice ring = Lattice.hypercubic(Boundary.PERIODIC, 3).withTwist(twist);
    FermionModel model =
        FermionModel.of(ring, Hubbard.uniform(ring, u)).withMu(u / 2 - 0.7).withZeeman(zeeman);
    TimeGrid time = new TimeGrid(1, 8);
    List<Probe> probes =
        Models.correlations().stream()
            .flatMap(q -> Stream.of(new Probe(q, Timing.EQUAL), new Probe(q, Timing.INTEGRAL)))
            .toList();
    FermionSimulation simulation =
        new FermionSimulation(
            model,
            time,
            Algorithm.DEFAULT.with(channel),
            probes,
            new Responses(OptionalDouble.of(0.9), false));
    ChainResult result = new Chain(simulation, 50, 1, 0).run(40_000);
    int offset = simulation.setup().chargeResponseOffset();
    for (Probe probe : probes) {
      int weight =
          probe.timing() == Timing.EQUAL
              ? FermionSimulation.WEIGHT
              : FermionSimulation.DISPLACED_WEIGHT;
      double[][] exact =
          Stream.of(0.0, 1e-6)
              .map(
                  step ->
                      ExactSolution.withSplit(
                              model.withMu(model.mu() + step), time, Algorithm.Kinetic.EXACT)
                          .values(probe))
              .toArray(double[][]::new);
      double[] charge = Models.average(result, offset + weight, weight);
      for (int i = 0; i < exact[0].length; i++) {
        double[] response = Models.average(result, offset + simulation.column(probe) + i, weight);
        double error = response[1] + Math.abs(exact[0][i]) * charge[1];
        assertThat(error).isLessThan(0.04);
        assertThat(response[0] - exact[0][i] * charge[0])
            .as("%s, entry %d", probe, i)
            .isCloseTo((exact[1][i] - exact[0][i]) / 1e-6, within(4 * error + 1e-6));
      }
    }
  }

  @Test
  void truncatedStateIsRefused() {
    Simulation simulation = simulations().findFirst().orElseThrow();
    Chain chain = new Chain(simulation, 0, 1, 0);
    chain.run(2);
    byte[] state = chain.save();
    for (int length = 0; length < state.length; length += 97) {
      byte[] cut = Arrays.copyOf(state, length);
      assertThatThrownBy(() -> new Chain(simulation, 0, 1, 0).restore(cut))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void binsStayBoundedAndKeepEverySweep() {
    Chain chain =
        new Chain(
            new IsingSimulation(
                new IsingModel(Lattice.hypercubic(Boundary.OPEN, 2), 1),
                1,
                Algorithm.Acceptance.HEAT_BATH),
            0,
            1,
            0);
    for (int sweeps : new int[] {1, 64, 65, 128, 129, 1000, 4097}) {
      ChainResult result = chain.run(sweeps);
      assertThat(result.bins()).isBetween(Math.min(sweeps, 33), 64);
      assertThat(IntStream.range(0, result.bins()).mapToLong(result::count).sum())
          .isEqualTo(sweeps);
      IntStream.range(0, result.bins())
          .forEach(
              bin ->
                  assertThat(result.sum(bin)[IsingSimulation.WEIGHT])
                      .isEqualTo((double) result.count(bin)));
    }
  }

  /**
   * Vectors are boxed until the JIT has compiled a kernel, so the test waits for a clean stretch.
   */
  @ParameterizedTest
  @CsvSource({"0, SPIN, 0", "1, CHARGE, 0", "0, SPIN, -0.1"})
  @Tag("slow")
  void aSweepAllocatesNothing(int flux, Algorithm.Channel channel, double square) {
    List<Probe> probes =
        Models.correlations().stream()
            .flatMap(q -> Stream.of(new Probe(q, Timing.EQUAL), new Probe(q, Timing.INTEGRAL)))
            .toList();
    Chain chain =
        new Chain(
            new FermionSimulation(
                Models.periodic(4, 1, 6, 6)
                    .withFluxQuanta(flux)
                    .withAdded(Operator.hop(0, 1).plus(Operator.hop(1, 0)).squared().times(square)),
                new TimeGrid(2, 20),
                Algorithm.DEFAULT.with(channel),
                probes),
            0,
            1,
            0);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = -1;
    for (int attempt = 0; attempt < 1000 && allocated != 0; attempt++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int sweep = 0; sweep < 20; sweep++) {
        chain.sweep();
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isZero();
  }

  @ParameterizedTest
  @CsvSource({"-60, 0", "64, 1"})
  void scalesBeyondADoubleGiveAnEmptyOrFullBand(double mu, double occupation) {
    FermionSimulation simulation =
        new FermionSimulation(
            Models.periodic(4, mu, 2, 3), TimeGrid.withStep(40, 0.1), Algorithm.DEFAULT, PROBES);
    ChainResult result = new Chain(simulation, 2, 1, 0).run(4);
    assertThat(
            Models.average(result, simulation.column(PROBES.get(0)), FermionSimulation.WEIGHT)[0])
        .isCloseTo(occupation, within(1e-8));
  }

  @Test
  void aDriftThatNothingMendsStopsTheChain() {
    Chain chain =
        new Chain(
            new FermionSimulation(
                Models.periodic(4, 1, 4),
                new TimeGrid(2, 10),
                Algorithm.DEFAULT.withMaxDrift(1e-19),
                List.of()),
            0,
            1,
            0);
    assertThatThrownBy(chain::sweep)
        .isInstanceOf(UnstableException.class)
        .hasMessageContaining("single time slice");
  }

  @Test
  void aColdAntiferromagnetStartsInItsGroundState() {
    Chain chain =
        new Chain(
            new IsingSimulation(
                new IsingModel(Lattice.hypercubic(Boundary.PERIODIC, 32, 32), -1),
                5,
                Algorithm.Acceptance.METROPOLIS),
            0,
            1,
            0);
    assertThat(chain.run(1).sum(0)[IsingSimulation.ENERGY]).isEqualTo(-2);
  }
}
