package dqmc.analysis.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatsubaraTransformTest {
  /** A level ε has G(τ) = e^{−ετ}/(1 + e^{−βε}), whose transform is (ε + iω)/(ε² + ω²). */
  @ParameterizedTest
  @CsvSource({"0.5, -1", "12, -12.5", "30, 0", "-25, 3"})
  void twoLevelsAreTransformedExactlyAtAnyStep(double first, double second) {
    double beta = 2;
    double[] levels = {first, second};
    double[] tau = IntStream.rangeClosed(0, 20).mapToDouble(l -> beta * l / 20).toArray();
    MatsubaraTransform transform =
        new MatsubaraTransform(
            tau,
            Arrays.stream(tau)
                .map(t -> Arrays.stream(levels).map(e -> MaxEnt.kernel(t, e, beta)).sum())
                .mapToObj(Estimate::exact)
                .toList());
    for (int n = 0; n < 5; n++) {
      double omega = (2 * n + 1) * Math.PI / beta;
      assertThat(transform.cosine(omega).getMean())
          .isCloseTo(
              Arrays.stream(levels).map(e -> e / (e * e + omega * omega)).sum(), within(1e-9));
      assertThat(transform.sine(omega).getMean())
          .isCloseTo(
              Arrays.stream(levels).map(e -> omega / (e * e + omega * omega)).sum(), within(1e-9));
    }
  }
}
