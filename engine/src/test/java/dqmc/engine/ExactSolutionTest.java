package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.OperatorProduct;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactSolutionTest {
  private static final Probe OCCUPATIONS = new Probe(new Occupations(), Timing.EQUAL);

  @Test
  void oneSiteHasItsClosedForm() {
    double beta = 1.3;
    double single = Math.exp(beta * 0.7);
    double pair = Math.exp(beta * (1.4 - 3));
    double[] values =
        ExactSolution.of(Models.periodic(3, 0.7, 1), new TimeGrid(beta, 4)).values(OCCUPATIONS);
    double z = 1 + 2 * single + pair;
    assertThat(values)
        .containsExactly(
            new double[] {(single + pair) / z, (single + pair) / z, pair / z}, within(1e-14));
  }

  /** The many-body solver reads the definitions, and the free one runs the fast estimators. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  @Tag("slow")
  void definitionsEqualEstimators(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] lengths = seed % 2 == 0 ? new int[] {2, 2} : new int[] {5};
    boolean isComplex = seed > 4;
    FermionModel shape =
        isComplex ? Models.randomComplex(random, lengths) : Models.random(random, lengths);
    Lattice lattice = shape.lattice();
    Function<Double, FermionModel> model =
        u ->
            FermionModel.of(lattice, Hubbard.uniform(lattice, u))
                .withHopping(1, 0.3)
                .withFluxQuanta(isComplex && seed % 2 == 0 ? 1 : 0)
                .withOppositePhases(seed % 3 == 0)
                .withMu(0.4)
                .withZeeman(0.2)
                .withSiteEnergy(
                    new SplittableRandom(seed).doubles(lattice.sites()).boxed().toList());
    TimeGrid time = new TimeGrid(2, 5);
    ExactSolution free = ExactSolution.of(model.apply(0.0), time);
    ExactSolution manyBody = ExactSolution.of(model.apply(1e-300), time);
    List<Quantity> quantities = new ArrayList<>(Models.correlations());
    quantities.add(new SiteCorrelation(SiteCorrelation.Kind.CHARGE, Grouping.SITE));
    quantities.add(
        new OperatorProduct(
            Models.randomOperator(random, 4, 3), Models.randomOperator(random, 4, 2), true));
    quantities.add(
        new OperatorProduct(
            Operator.c(0, Spin.UP).times(Operator.n(1)),
            Operator.cDag(2, Spin.UP).times(0.3, 1),
            true));
    for (Quantity quantity : quantities) {
      for (Timing timing : Timing.values()) {
        Probe probe = new Probe(quantity, timing);
        assertThat(free.values(probe))
            .as("%s", probe)
            .containsExactly(manyBody.values(probe), within(1e-11));
      }
    }
  }

  @Test
  void theUniformSusceptibilityIsBetaTimesTheFluctuation() {
    ExactSolution exact = ExactSolution.of(Models.periodic(6, 1, 4), new TimeGrid(7, 3));
    Quantity spin = new SiteCorrelation(SiteCorrelation.Kind.SPIN_X, Grouping.DISPLACEMENT);
    double fluctuation = Arrays.stream(exact.values(new Probe(spin, Timing.EQUAL))).sum();
    assertThat(Arrays.stream(exact.values(new Probe(spin, Timing.INTEGRAL))).sum())
        .isCloseTo(7 * fluctuation, within(1e-11));
  }

  @Test
  void theCheckerboardErrorFallsWithTheSquareOfDtau() {
    FermionModel model = Models.periodic(4, 1.5, 5).withHopping(1, -0.3);
    double limit = ExactSolution.of(model, new TimeGrid(2, 1)).values(OCCUPATIONS)[10];
    double coarse =
        ExactSolution.withSplit(model, new TimeGrid(2, 40), Algorithm.Kinetic.CHECKERBOARD)
            .values(OCCUPATIONS)[10];
    double fine =
        ExactSolution.withSplit(model, new TimeGrid(2, 80), Algorithm.Kinetic.CHECKERBOARD)
            .values(OCCUPATIONS)[10];
    assertThat((coarse - limit) / (fine - limit)).isCloseTo(4, within(0.05));
  }

  @Test
  void aLargeInteractingModelIsRefused() {
    assertThatThrownBy(() -> ExactSolution.of(Models.periodic(4, 2, 3, 3), new TimeGrid(1, 1)))
        .hasMessageContaining("up to 8 interacting sites, not 9");
  }
}
