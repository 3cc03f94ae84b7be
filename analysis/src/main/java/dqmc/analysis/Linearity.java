package dqmc.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Probes a function of estimates beyond the first order, on which their errors rest. */
final class Linearity {
  private static final double TANGENT_STEP = 1.0 / 64;
  private static final double GOLDEN = 0.6180339887498949;

  private Linearity() {}

  /**
   * The largest distance of the function from its tangent, as each argument moves by its error bar
   * and the others follow by their correlations. Infinite where it is undefined there.
   */
  static double departure(List<Estimate> arguments, ToDoubleFunction<double[]> function) {
    double[] means = arguments.stream().mapToDouble(Estimate::getMean).toArray();
    double center = function.applyAsDouble(means.clone());
    double largest = 0;
    for (Estimate leader : arguments) {
      if (leader.spread() > 0 && !leader.isExact()) {
        double[] step =
            arguments.stream().mapToDouble(a -> a.covariance(leader) / leader.spread()).toArray();
        double tangent =
            (along(function, means, step, TANGENT_STEP)
                    - along(function, means, step, -TANGENT_STEP))
                / (2 * TANGENT_STEP);
        for (int side = -1; side <= 1; side += 2) {
          double distance = Math.abs(along(function, means, step, side) - center - side * tangent);
          largest = Math.max(largest, Double.isNaN(distance) ? Double.POSITIVE_INFINITY : distance);
        }
      }
    }
    return largest;
  }

  /** How far the function moves when each argument moves by about its size, in unrelated ways. */
  static double response(
      double[] means,
      double center,
      ToDoubleFunction<double[]> function,
      IntToDoubleFunction size) {
    double[] step =
        IntStream.range(0, means.length)
            .mapToDouble(k -> size.applyAsDouble(k) * (k % 2 == 0 ? 1 : -1) * (1 + k * GOLDEN % 1))
            .toArray();
    if (Arrays.stream(step).allMatch(s -> s == 0)) {
      return 0;
    }
    return Arrays.stream(step).allMatch(Double::isFinite)
        ? Math.abs(along(function, means, step, 1) - center)
        : Double.POSITIVE_INFINITY;
  }

  private static double along(
      ToDoubleFunction<double[]> function, double[] means, double[] step, double length) {
    return function.applyAsDouble(
        IntStream.range(0, means.length).mapToDouble(k -> means[k] + length * step[k]).toArray());
  }
}
