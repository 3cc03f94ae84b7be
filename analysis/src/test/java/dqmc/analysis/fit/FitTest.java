package dqmc.analysis.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dqmc.analysis.Bins;
import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
  private static List<Estimate> noisy(
      double[] x, DoubleUnaryOperator truth, double error, long seed) {
    Random random = new Random(1_000_003 * seed);
    return Arrays.stream(x)
        .mapToObj(v -> Estimate.of(truth.applyAsDouble(v) + error * random.nextGaussian(), error))
        .toList();
  }

  @Test
  void aLineHasTheTextbookErrors() {
    Fit fit =
        Extrapolation.inSize(
            new double[] {1, 0.5, 1.0 / 3},
            List.of(Estimate.of(3, 0.1), Estimate.of(5, 0.1), Estimate.of(7, 0.1)),
            1);
    assertThat(fit.getValue().getMean()).isCloseTo(1, within(1e-9));
    assertThat(fit.getValue().getError()).isCloseTo(0.1 * Math.sqrt(7.0 / 3), within(1e-8));
    assertThat(fit.at(2).getError()).isCloseTo(0.1 / Math.sqrt(3), within(1e-8));
    assertThat(fit.getWarnings()).isEmpty();
  }

  @Test
  void theErrorsOfANonlinearFitCoverTheTruth() {
    double[] x = IntStream.range(0, 12).mapToDouble(k -> 0.3 * k).toArray();
    long covered =
        IntStream.range(0, 300)
            .mapToObj(
                seed ->
                    Fit.of(
                            x,
                            noisy(x, v -> 2 * Math.exp(-0.7 * v), 0.01, seed),
                            (v, p) -> p[0] * Math.exp(-p[1] * v),
                            1,
                            1)
                        .getParameters()
                        .get(1))
            .filter(
                rate -> Math.abs(rate.getMean() - 0.7) < rate.getError() && rate.getError() < 0.01)
            .count();
    assertThat(covered).isBetween(180L, 228L);
  }

  @Test
  void aWrongFormIsAPoorFit() {
    double[] dtau = {0.05, 0.1, 0.15, 0.2};
    assertThat(Extrapolation.inDtau(dtau, noisy(dtau, step -> step, 1e-4, 1), 1).toString())
        .contains("poor fit");
  }

  @Test
  void exactDataAreFittedWithoutWeights() {
    double[] dtau = {0.05, 0.1, 0.2};
    assertThat(
            Extrapolation.inDtau(dtau, noisy(dtau, step -> 0.3 + step * step, 0, 1), 1)
                .getValue()
                .getMean())
        .isCloseTo(0.3, within(1e-10));
  }

  @Test
  void theSignDecayGivesGamma() {
    double[] x = {64, 96, 128, 160};
    Estimate gamma =
        Extrapolation.signDecay(x, noisy(x, v -> 1.2 * Math.exp(-0.01 * v), 0.002, 1)).getValue();
    assertThat(gamma.getError()).isLessThan(2e-4);
    assertThat(gamma.getMean()).isCloseTo(0.01, within(4 * gamma.getError()));
  }

  @Test
  void fitsThatCannotBeMadeAreRefused() {
    double[] x = {1, 2, 3};
    List<Estimate> y = noisy(x, v -> v, 0.1, 1);
    assertThatThrownBy(() -> Extrapolation.inDtau(new double[] {0.1, 0.1, 0.1}, y, 1))
        .hasMessageContaining("2 different values of dtau^2");
    assertThatThrownBy(() -> Fit.of(x, y, (v, p) -> (p[0] + p[1]) * v, 1, 1))
        .hasMessageContaining("do not fix all parameters");
  }

  /** With Σx = 6 and Σx² = 14, the errors are 0.1 √(14/20) and 0.1 √(4/20). */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-13, 1e-20, 1e15})
  void aParameterThatIsZeroHasItsErrorInAnyUnit(double unit) {
    List<Estimate> y =
        Stream.of(0.1, 0.9, 1.9, 3.1).map(v -> Estimate.of(v * unit, 0.1 * unit)).toList();
    for (double guess : new double[] {0, unit}) {
      Fit fit = Fit.of(new double[] {0, 1, 2, 3}, y, (x, p) -> p[0] + p[1] * x, guess, guess);
      assertThat(fit.getParameters().get(0).getError() / unit).isCloseTo(0.083666, within(1e-6));
      assertThat(fit.getParameters().get(1).getError() / unit).isCloseTo(0.044721, within(1e-6));
      assertThat(fit.getChiSquared()).isCloseTo(4, within(1e-6));
    }
  }

  /** The curve, start and error of Lanczos1, from NIST's Statistical Reference Datasets. */
  @Test
  void threeExponentialsAreFoundInDataOfThirteenDigits() {
    double[] truth = {0.0951, 1, 0.8607, 3, 1.5576, 5};
    Fit.Model model =
        (x, p) ->
            p[0] * Math.exp(-p[1] * x) + p[2] * Math.exp(-p[3] * x) + p[4] * Math.exp(-p[5] * x);
    double[] x = IntStream.range(0, 24).mapToDouble(k -> 0.05 * k).toArray();
    Fit fit =
        Fit.of(
            x, noisy(x, v -> model.value(v, truth), 8.9e-14, 1), model, 0.5, 0.7, 3.6, 4.2, 4, 6.3);
    for (int k = 0; k < truth.length; k++) {
      Estimate found = fit.getParameters().get(k);
      assertThat(found.getError()).isBetween(1e-11, 1e-9);
      assertThat(found.getMean()).isCloseTo(truth[k], within(4 * found.getError()));
    }
  }

  @Test
  void aStepShowsInPointsThatShareTheirNoise() {
    double[] x = IntStream.range(0, 10).asDoubleStream().toArray();
    Estimate shared = Estimate.of(0.3, 1);
    for (double step : new double[] {0, 0.1}) {
      List<Estimate> y =
          noisy(x, v -> v < 5 ? 0 : step, 0.01, 1).stream().map(shared::plus).toList();
      Fit fit = Fit.of(x, y, (v, p) -> p[0], 0);
      assertThat(fit.getDegreesOfFreedom()).isEqualTo(9);
      assertThat(fit.getWarnings()).hasSize(step == 0 ? 0 : 1);
      assertThat(fit.getChiSquared()).isCloseTo(step == 0 ? 9 : 259, within(step == 0 ? 9.0 : 100));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 80})
  @Tag("slow")
  void aRightCurveRarelyFailsOnPointsFromTheSameBins(int points) {
    double[] x = IntStream.range(0, points).asDoubleStream().toArray();
    Random random = new Random(1);
    double[] probabilities = new double[100];
    for (int trial = 0; trial < probabilities.length; trial++) {
      Bins.Builder builder = Bins.builder();
      for (int bin = 0; bin < 128; bin++) {
        builder.add(
            1,
            DoubleStream.iterate(
                    random.nextGaussian(), v -> 0.99 * v + 0.14 * random.nextGaussian())
                .limit(points)
                .toArray());
      }
      Bins bins = builder.build();
      List<Estimate> y = IntStream.range(0, points).mapToObj(bins::mean).toList();
      probabilities[trial] = Fit.of(x, y, (v, p) -> p[0] + p[1] * v, 0, 0).getProbability();
    }
    assertThat(Arrays.stream(probabilities).filter(p -> p < 0.01).count()).isLessThan(5);
    if (points < 64) {
      assertThat(Arrays.stream(probabilities).average().orElseThrow()).isBetween(0.4, 0.65);
    }
  }
}
