package dqmc.analysis.internal.drawing;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Where a function is evaluated to draw it. */
public final class CurvePlaces {
  private static final int STEPS = 200;

  private CurvePlaces() {}

  /** The axis may yet turn logarithmic, so beyond a decade even ratios join the even steps. */
  public static double[] between(double from, double to) {
    DoubleStream steps =
        IntStream.rangeClosed(0, STEPS).mapToDouble(k -> from + (to - from) * k / STEPS);
    if (Math.min(from, to) <= 0 || Math.abs(Math.log10(to / from)) <= 1) {
      return steps.toArray();
    }
    DoubleStream ratios =
        IntStream.range(1, STEPS).mapToDouble(k -> from * Math.pow(to / from, (double) k / STEPS));
    return DoubleStream.concat(steps, ratios).sorted().toArray();
  }
}
