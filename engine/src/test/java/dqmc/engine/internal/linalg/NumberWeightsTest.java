package dqmc.engine.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberWeightsTest {
  /** A similarity hides the levels of a diagonal G. */
  @ParameterizedTest
  @CsvSource({"1, false, 0", "7, false, 0", "7, true, 1.5", "40, true, -6", "300, false, 2"})
  void theWeightsAreThoseOfIndependentLevels(int size, boolean isComplex, double logRadius) {
    SplittableRandom random = new SplittableRandom(size);
    Matrix green = new Matrix(size, size, isComplex);
    double[] expected = new double[size + 1];
    expected[0] = 1;
    double logScale = 0;
    for (int j = 0; j < size; j++) {
      double empty = 1 / (1 + Math.exp(random.nextDouble(-12, 12)));
      green.set(j, j, empty);
      double filled = (1 - empty) * Math.exp(logRadius);
      logScale += Math.log(empty + filled);
      for (int n = size; n >= 0; n--) {
        expected[n] =
            (expected[n] * empty + (n > 0 ? expected[n - 1] * filled : 0)) / (empty + filled);
      }
    }
    for (int k = 0; size > 1 && k < 3 * size; k++) {
      int a = random.nextInt(size);
      int b = (a + 1 + random.nextInt(size - 1)) % size;
      Scalar z = new Scalar().set(random.nextDouble(-0.5, 0.5), isComplex ? 0.3 : 0);
      Columns.add(green, a, z.re, z.im, green, b);
      for (int j = 0; j < size; j++) {
        Scalar change = green.get(a, j, new Scalar()).multiply(z);
        green.add(b, j, -change.re, -change.im);
      }
    }
    NumberWeights weights = new NumberWeights(size, isComplex);
    weights.load(green);
    weights.expand(logRadius);
    double unit = Math.exp(weights.logScale - logScale);
    for (int n = 0; n <= size; n++) {
      assertThat(unit * weights.scaled.get(n, 0)).isCloseTo(expected[n], within(1e-9));
      assertThat(unit * weights.scaled.getImaginary(n, 0)).isCloseTo(0, within(1e-9));
    }
  }
}
