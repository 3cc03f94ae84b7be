package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.internal.term.Phases;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Kondo;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.CurrentCorrelation;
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
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationAgainstExactTest {
  private static final double LARGEST_ERROR = 0.03;
  private static final int[][] SHAPES = {{3}, {4}, {2, 2}, {2}};

  /**
   * Random models, algorithms and operators; the exact side shares no code with the sweep but K.
   */
  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  @Tag("slow")
  void randomModelsAgree(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    assertAllAgree(
        Models.random(random, SHAPES[seed % SHAPES.length]),
        Algorithm.DEFAULT,
        random,
        10_000,
        seed);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
  @Tag("slow")
  @Tag("lengthy")
  void moreRandomModelsAgree(int seed) {
    randomModelsAgree(seed);
  }

  /** Each channel, with real and with complex hopping. A phase problem may need more sweeps. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  @Tag("slow")
  void complexWeightsAgree(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] shape = SHAPES[seed / 2 % SHAPES.length];
    assertAllAgree(
        seed % 3 == 0 ? Models.random(random, shape) : Models.randomComplex(random, shape),
        Algorithm.DEFAULT.with(seed % 2 == 0 ? Algorithm.Channel.SPIN : Algorithm.Channel.CHARGE),
        random,
        320_000,
        seed);
  }

  static IntStream moreSeeds() {
    return IntStream.rangeClosed(5, 48);
  }

  @ParameterizedTest
  @MethodSource("moreSeeds")
  @Tag("slow")
  @Tag("lengthy")
  void moreComplexWeightsAgree(int seed) {
    complexWeightsAgree(seed);
  }

  private static void assertAllAgree(
      FermionModel model, Algorithm fields, SplittableRandom random, int mostSweeps, int seed) {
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
    assertAgreement(
        new FermionSimulation(model, time, algorithm, probes), 10_000, mostSweeps, seed);
  }

  /** The ratios of weights are the same, so the two chains walk through the same fields. */
  @ParameterizedTest
  @EnumSource(Algorithm.Channel.class)
  @Tag("slow")
  void aGaugeTransformationChangesNoInvariantValue(Algorithm.Channel channel) {
    FermionModel model =
        Models.periodic(3, 1, 5, 4).withHopping(1, -0.2).withFluxQuanta(1).withZeeman(0.1);
    double[] gauge = new SplittableRandom(1).doubles(model.sites(), 0, 7).toArray();
    List<Complex> amplitudes =
        IntStream.range(0, model.bonds().size())
            .mapToObj(
                b ->
                    Phases.unit(
                            gauge[model.bonds().get(b).from()] - gauge[model.bonds().get(b).to()])
                        .multiply(model.hopping(b)))
            .toList();
    FermionModel turned =
        model.withHopping(
            amplitudes.stream().map(Complex::getReal).toList(),
            amplitudes.stream().map(Complex::getImaginary).toList());
    List<Probe> probes =
        List.of(
            new Probe(new Occupations(), Timing.EQUAL),
            new Probe(new BondEnergies(), Timing.EQUAL),
            new Probe(new CurrentCorrelation(), Timing.MATSUBARA),
            new Probe(
                new SiteCorrelation(SiteCorrelation.Kind.SPIN_X, Grouping.DISPLACEMENT),
                Timing.SLICES),
            new Probe(
                new SiteCorrelation(SiteCorrelation.Kind.GREEN_UP, Grouping.SITE), Timing.SLICES));
    List<double[]> samples =
        Stream.of(model, turned)
            .map(
                m ->
                    new Chain(
                            new FermionSimulation(
                                m, new TimeGrid(2, 16), Algorithm.DEFAULT.with(channel), probes),
                            10,
                            1,
                            0)
                        .run(1)
                        .sum(0))
            .toList();
    assertThat(samples.get(1)).containsExactly(samples.get(0), within(1e-7));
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
  @Tag("slow")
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

  /**
   * Rounding; also the weight e^−14 of a local spin's charge fluctuations, or the error of a
   * quadrature.
   */
  private static double slack(FermionSimulation simulation) {
    return simulation.model().interaction() instanceof Kondo
            || simulation.model().flavors() != 2
            || !simulation.model().potential().added.squares.isEmpty()
        ? 1e-5
        : 1e-7;
  }

  static void assertAgreement(FermionSimulation simulation, int sweeps, long seed) {
    assertAgreement(simulation, sweeps, sweeps, seed);
  }

  /** Doubles the run, up to {@code mostSweeps}, while some error is above the bound. */
  static void assertAgreement(FermionSimulation simulation, int sweeps, int mostSweeps, long seed) {
    Chain chain = new Chain(simulation, 200, seed, 0);
    ChainResult result = chain.run(sweeps);
    while (result.sweeps() < mostSweeps && isNoisy(result, simulation)) {
      result = chain.run(2 * result.sweeps());
    }
    ExactSolution exact =
        ExactSolution.withSplit(
            simulation.model(), simulation.time(), simulation.algorithm().kinetic());
    for (Probe probe : simulation.probes()) {
      double[] expected = exact.values(probe);

      for (int i = 0; i < expected.length; i++) {
        double[] measured = Models.average(result, simulation.column(probe) + i, weight(probe));
        assertThat(measured[0])
            .as("%s, entry %d", probe, i)
            .isCloseTo(expected[i], within(5 * measured[1] + slack(simulation)));
        assertThat(measured[1])
            .as("error of %s", probe)
            .isLessThan(LARGEST_ERROR * Math.max(1, Math.abs(expected[i])));
      }
    }
  }

  private static int weight(Probe probe) {
    return probe.timing() == Timing.EQUAL
        ? FermionSimulation.WEIGHT
        : FermionSimulation.DISPLACED_WEIGHT;
  }

  private static boolean isNoisy(ChainResult result, FermionSimulation simulation) {
    return simulation.probes().stream()
        .flatMap(
            probe ->
                IntStream.range(0, (int) probe.size(simulation.model(), simulation.time()))
                    .mapToObj(
                        i -> Models.average(result, simulation.column(probe) + i, weight(probe))))
        .anyMatch(value -> value[1] > 0.9 * LARGEST_ERROR * Math.max(1, Math.abs(value[0])));
  }
}
