package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.AddedTerms;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.OperatorProduct;
import dqmc.engine.observable.PairField;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random Hermitian terms: the simulation is the split, and the split tends to the Hamiltonian. */
class AddedTermsTest {
  private static FermionModel draw(int seed, int count) {
    return RandomTerms.model(
        new SplittableRandom(seed),
        3 + seed / RandomTerms.KINDS % 2,
        seed % RandomTerms.KINDS,
        count);
  }

  private static List<Probe> probes(FermionModel model, Timing... timings) {
    List<Probe> probes = new ArrayList<>();
    Stream.of(new Occupations(), new BondEnergies(), new AddedTerms())
        .forEach(quantity -> probes.add(new Probe(quantity, Timing.EQUAL)));
    for (Quantity quantity : Models.correlations()) {
      boolean needsSpins =
          quantity instanceof PairField
              || (quantity instanceof SiteCorrelation sites && sites.kind().isSpin());
      for (Timing timing : model.flavors() == 1 && needsSpins ? new Timing[0] : timings) {
        probes.add(new Probe(quantity, timing));
      }
    }
    return probes;
  }

  static IntStream seeds() {
    return IntStream.range(0, RandomTerms.KINDS);
  }

  static IntStream moreSeeds() {
    return IntStream.range(RandomTerms.KINDS, 6 * RandomTerms.KINDS);
  }

  static IntStream manySeeds() {
    return IntStream.range(0, 4 * RandomTerms.KINDS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void aSimulationAgreesWithTheExactSplit(int seed) {
    FermionModel model = draw(seed, 1 + seed % 2);
    SplittableRandom random = new SplittableRandom(-seed);
    Algorithm algorithm =
        Algorithm.DEFAULT
            .with(Models.pick(random, Algorithm.Kinetic.values()))
            .with(Models.pick(random, Algorithm.Acceptance.values()))
            .withBlockSlices(3)
            .withGlobalMoves(random.nextInt(2));
    List<Probe> probes = probes(model, Timing.EQUAL, Timing.INTEGRAL);
    Operator own =
        Operator.c(0, model.flavors() - 1)
            .adjoint()
            .times(Operator.c(2, 0))
            .times(TermOperators.charge(1, model.flavors()));
    probes.add(new Probe(new OperatorProduct(own, own.adjoint(), false), Timing.SLICES));
    SimulationAgainstExactTest.assertAgreement(
        new FermionSimulation(model, new TimeGrid(1, 5), algorithm, probes), 8000, 256_000, seed);
  }

  @ParameterizedTest
  @MethodSource("moreSeeds")
  @Tag("slow")
  @Tag("lengthy")
  void moreSimulationsAgree(int seed) {
    aSimulationAgreesWithTheExactSplit(seed);
  }

  /** Halving the step quarters the error, also of the imaginary parts and of functions of τ. */
  @ParameterizedTest
  @MethodSource("manySeeds")
  @Tag("slow")
  void theErrorOfTheSplitFallsLikeTheSquareOfTheStep(int seed) {
    FermionModel model = draw(seed, 3);
    Probe green =
        new Probe(new SiteCorrelation(SiteCorrelation.Kind.GREEN_UP, Grouping.PAIR), Timing.SLICES);
    double[] errors =
        IntStream.of(16, 32)
            .mapToDouble(
                slices -> {
                  TimeGrid time = new TimeGrid(1, slices);
                  ExactSolution split =
                      ExactSolution.withSplit(model, time, Algorithm.Kinetic.EXACT);
                  ExactSolution limit = ExactSolution.of(model, time);
                  return Stream.of(
                          new Probe(new Occupations(), Timing.EQUAL),
                          new Probe(new AddedTerms(), Timing.EQUAL),
                          green)
                      .mapToDouble(
                          probe -> {
                            double[] a = split.values(probe);
                            double[] b = limit.values(probe);
                            return IntStream.range(0, a.length)
                                .mapToDouble(k -> Math.abs(a[k] - b[k]))
                                .max()
                                .orElseThrow();
                          })
                      .max()
                      .orElseThrow();
                })
            .toArray();
    assertThat(errors[0]).isLessThan(0.01);
    assertThat(errors[0] / errors[1]).isCloseTo(4, within(0.1));
  }

  @Test
  void whereNoSignProblemIsClaimedEveryWeightIsPositive() {
    Set<String> proofs = new HashSet<>();
    for (int seed = 0; seed < 600; seed++) {
      FermionModel model = draw(seed, 1 + seed / 24 % 2);
      Algorithm algorithm = Algorithm.DEFAULT.withImaginaryBonds(seed / 48 % 2 == 0);
      Optional<String> proof = new Decoupling(model, 6, algorithm).determinants.proof();
      if (proof.isPresent()) {
        proofs.add(proof.get());
        assertThat(Models.worstPhase(model, algorithm))
            .as("seed %d, by %s", seed, proof.get())
            .isLessThan(1e-7);
      }
    }
    assertThat(proofs).as("the kinds of proof that were met").hasSizeGreaterThanOrEqualTo(6);
  }

  /** The sorted parts add up to the operator as it was written, which this evaluates literally. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void sortingTheTermsKeepsTheirSum(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Operator a =
        Operator.sum(
            Stream.generate(
                    () ->
                        Models.randomOperator(random, 3, 2)
                            .plus(Models.randomOperator(random, 3, 1))
                            .times(0.3, 0.1))
                .limit(8)
                .toList());
    Operator added = a.plus(a.adjoint());
    FermionModel model =
        Models.hubbard(0, 0.2, Boundary.OPEN, 3).withHopping(0, 0).withAdded(added);
    ExactSolution exact = ExactSolution.of(model, new TimeGrid(1.3, 1));
    ToDoubleFunction<Quantity> total =
        quantity ->
            Arrays.stream(exact.values(new Probe(quantity, Timing.EQUAL)))
                .limit(quantity.size(model))
                .sum();
    double parts =
        3 * total.applyAsDouble(new BondEnergies())
            + total.applyAsDouble(new AddedTerms())
            + total.applyAsDouble(
                new OperatorProduct(
                    TermOperators.sum(model.potential().terms(), 2), Operator.ONE, false));
    assertThat(parts)
        .isCloseTo(
            total.applyAsDouble(new OperatorProduct(added, Operator.ONE, false)), within(1e-12));
  }
}
