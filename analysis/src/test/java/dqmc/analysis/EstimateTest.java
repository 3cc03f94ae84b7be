package dqmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateTest {
  @ParameterizedTest
  @CsvSource({
    "0.13521, 0.00041, 0.1352(4)",
    "-1.23456, 0.00123, -1.2346(12)",
    "1234.5, 33, 1230(30)",
    "0.5, 0.00097, 0.5000(10)",
    "3.21e-9, 4e-11, 3.21(4)e-9",
    "0.25, 0, 0.25",
    "12.34, 1.5, 12.3(15)",
    "0.001, 0.3, 0.0(3)"
  })
  void printsTheErrorOfItsLastDigits(double mean, double error, String expected) {
    assertThat(Estimate.of(mean, error)).hasToString(expected);
  }

  @Test
  void arithmeticKeepsCorrelations() {
    Estimate a = Estimate.of(2, 0.003);
    Estimate b = Estimate.of(5, 0.004);
    assertThat(a.minus(a).getError()).isZero();
    assertThat(a.plus(a).getError()).isCloseTo(0.006, within(1e-12));
    assertThat(a.plus(b).getError()).isCloseTo(0.005, within(1e-12));
    assertThat(a.times(b).div(a).getError()).isCloseTo(0.004, within(1e-12));
    assertThat(a.log().exp().sqrt().pow(2).minus(a).isExact()).isTrue();
  }

  @Test
  void theErrorOfASignRatioCoversTheTruth() {
    int covered = 0;
    for (int seed = 0; seed < 1000; seed++) {
      Random random = new Random(seed);
      Bins.Builder builder = Bins.builder();
      for (int bin = 0; bin < 100; bin++) {
        double[] sums = new double[2];
        int count = bin % 25 == 24 ? 7 : 20;
        for (int k = 0; k < count; k++) {
          double sign = random.nextDouble() < 0.65 ? 1 : -1;
          sums[0] += sign;
          sums[1] += sign * (3 + random.nextGaussian());
        }
        (bin % 25 == 0 ? builder.nextChain() : builder).add(count, sums);
      }
      Bins bins = builder.build();
      Estimate ratio = bins.mean(1).div(bins.mean(0));
      assertThat(ratio.getError()).isLessThan(0.15);
      covered += Math.abs(ratio.getMean() - 3) < ratio.getError() ? 1 : 0;
    }
    assertThat(covered).isBetween(630, 720);
  }

  @Test
  void jackknifeAndBootstrapGiveTheErrorOfANonlinearFunction() {
    Random random = new Random(1);
    double[][] samples =
        DoubleStream.generate(random::nextGaussian)
            .limit(2000)
            .mapToObj(x -> new double[] {x, x * x})
            .toArray(double[][]::new);
    ToDoubleFunction<double[]> variance = m -> m[1] - m[0] * m[0];
    for (Estimate estimate :
        List.of(
            Resampling.jackknife(samples, variance),
            Resampling.bootstrap(samples, variance, 1000, 1))) {
      assertThat(estimate.getError()).isCloseTo(Math.sqrt(2.0 / 2000), within(0.004));
      assertThat(estimate.getMean()).isCloseTo(1, within(4 * estimate.getError()));
    }
  }

  @Test
  void aFunctionThatIsFarFromLinearHasNoErrorBar() {
    Estimate vague = Estimate.of(0.05, 0.5);
    Estimate zero = Estimate.of(0, 10);
    assertThat(Estimate.exact(1).div(vague)).hasToString("20(?)");
    assertThat(Estimate.exact(1.23456).div(vague)).hasToString("24.7(?)");
    assertThat(
            List.of(
                zero.pow(2),
                zero.times(zero),
                zero.times(Estimate.of(0, 3)),
                vague.pow(-1),
                vague.log(),
                Estimate.of(1, 3).exp(),
                zero.pow(2).times(3).plus(1),
                Estimate.combine(List.of(Estimate.of(1, 0.1), vague), v -> v[0] / v[1])))
        .allSatisfy(value -> assertThat(value.getError()).isNaN())
        .noneMatch(Estimate::isExact);
    assertThat(Estimate.exact(1).div(Estimate.of(2, 0.1))).hasToString("0.50(3)");
  }

  @Test
  void aSmallSquareDoesNotSpoilASum() {
    assertThat(Estimate.of(0, 1e-3).pow(2).plus(Estimate.of(1, 0.02))).hasToString("1.00(2)");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-15, 1e20})
  void anErrorIsKeptInAnyUnit(double unit) {
    assertThat(
            List.of(
                Estimate.of(3 * unit, 0.1 * unit),
                Estimate.of(3, 0.1).times(unit),
                Estimate.of(0, unit),
                Bins.builder().add(1, unit).add(1, 2 * unit).build().mean(0)))
        .noneMatch(Estimate::isExact);
  }

  /** Four chains of white noise, in bins of the size that a chain of this length would have. */
  private static Estimate run(long seed, int length, int binSize) {
    Bins.Builder builder = Bins.builder();
    for (int chain = 0; chain < 4; chain++) {
      double[] samples = BinningTest.autoregressive(0, length, 1_000_003 * (4 * seed + chain));
      builder.nextChain();
      for (int first = 0; first < length; first += binSize) {
        int end = Math.min(length, first + binSize);
        builder.add(end - first, Arrays.stream(samples, first, end).sum());
      }
    }
    return builder.build(seed).mean(0);
  }

  /** The covariance of the means of n and of m > n samples, of which n are shared, is 1/m. */
  @Test
  void aRunAndItsExtensionShareTheirSweeps() {
    double sums = 0;
    double differences = 0;
    int seeds = 200;
    for (int seed = 0; seed < seeds; seed++) {
      Estimate shorter = run(seed, 1000, 16);
      Estimate longer = run(seed, 1100, 32);
      sums += Math.pow(shorter.plus(longer).getError(), 2) / seeds;
      differences += Math.pow(longer.minus(shorter).getError(), 2) / seeds;
    }
    assertThat(sums).isCloseTo(1 / 4000.0 + 3 / 4400.0, withinPercentage(6));
    assertThat(differences).isCloseTo(1 / 4000.0 - 1 / 4400.0, withinPercentage(20));
  }

  @Test
  void meansOverTheSameRealizationsAreCorrelated() {
    Random random = new Random(1);
    List<Estimate> a =
        Stream.generate(() -> Estimate.of(random.nextGaussian(), 0.01)).limit(20).toList();
    List<Estimate> b = a.stream().map(x -> x.times(0.9)).toList();
    assertThat(Resampling.meanWithScatter(a).minus(Resampling.meanWithScatter(b)).getError())
        .isCloseTo(0.1 * Resampling.meanWithScatter(a).getError(), within(1e-12));
  }

  @Test
  void functionsOfTheSameSamplesAreCorrelated() {
    double[][] samples = {{1}, {2}, {4}, {8}};
    assertThat(
            Resampling.jackknife(samples, m -> m[0])
                .minus(Resampling.jackknife(samples, m -> m[0] + 1))
                .getError())
        .isLessThan(1e-12);
    assertThat(
            Resampling.bootstrap(samples, m -> m[0], 100, 1)
                .minus(Resampling.bootstrap(samples, m -> m[0] + 1, 100, 1))
                .getError())
        .isLessThan(1e-12);
  }

  @Test
  void aLongSumOfIndependentTermsAddsTheirVariances() {
    Estimate sum =
        Estimate.sum(IntStream.range(0, 40_000).mapToObj(k -> Estimate.of(k % 2, 0.5)).toList());
    assertThat(sum.getMean()).isEqualTo(20_000);
    assertThat(sum.getError()).isCloseTo(100, within(1e-6));
  }
}
