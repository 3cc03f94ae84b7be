package dqmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinningTest {
  static double[] autoregressive(double rho, int length, long seed) {
    Random random = new Random(seed);
    return DoubleStream.iterate(
            random.nextGaussian(), x -> rho * x + Math.sqrt(1 - rho * rho) * random.nextGaussian())
        .limit(length)
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9, 0.98})
  void recoversTheAutocorrelationTimeOfAr1(double rho) {
    double tau = (1 + rho) / (1 - rho) / 2;
    Binning binning = Binning.of(autoregressive(rho, 1 << 22, 1));
    assertThat(binning.isConverged()).isTrue();
    assertThat(binning.getAutocorrelationTime()).isCloseTo(tau, within(0.12 * tau));
    assertThat(binning.getEstimate().getMean())
        .isCloseTo(0, within(4 * Math.sqrt(2 * tau / (1 << 22))));
  }

  @Test
  void aShortSeriesHasNoPlateau() {
    assertThat(Binning.of(autoregressive(0.999, 1000, 1)).toString()).contains("no plateau");
  }

  @Test
  void aConstantSeriesHasNoError() {
    assertThat(Binning.of(new double[100]).getEstimate().getError()).isZero();
  }

  private static long converged(double time, int times) {
    double rho = (2 * time - 1) / (2 * time + 1);
    return IntStream.range(0, 200)
        .filter(
            seed ->
                Binning.of(autoregressive(rho, (int) (times * time), 1_000_003L * seed))
                    .isConverged())
        .count();
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 10, 50})
  void aHundredAutocorrelationTimesAreTooFewAndAThousandEnough(double time) {
    assertThat(converged(time, 100)).isLessThan(6);
    assertThat(converged(time, 1000)).isGreaterThan(190);
  }
}
