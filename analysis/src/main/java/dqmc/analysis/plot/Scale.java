package dqmc.analysis.plot;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/** The ends of an axis, and the share of its length at which a value lies. */
record Scale(double from, double to, boolean isLogarithmic) {
  /** Further out, a renderer would spend its time on dashes that nobody sees. */
  private static final double FAR = 100;

  /** Spans the values that it can show, with this share of room at each end that is not given. */
  static Scale of(DoubleStream values, Chart.Range given, boolean isLogarithmic, double room) {
    if (isLogarithmic && (given.from() <= 0 || given.to() <= 0)) {
      throw new IllegalArgumentException("the range of a logarithmic axis must be positive");
    }
    Scale kind = new Scale(0, 1, isLogarithmic);
    DoubleSummaryStatistics seen =
        values
            .filter(v -> kind.canShow(v) && !(v < given.from()) && !(v > given.to()))
            .map(kind::straight)
            .summaryStatistics();
    boolean hasFrom = !Double.isNaN(given.from());
    boolean hasTo = !Double.isNaN(given.to());
    double fallback = hasFrom ? kind.straight(given.from()) : hasTo ? kind.straight(given.to()) : 0;
    double low = hasFrom || seen.getCount() == 0 ? fallback : seen.getMin();
    double high =
        hasTo ? kind.straight(given.to()) : seen.getCount() == 0 ? fallback : seen.getMax();
    // What differs only by rounding is one value.
    double size = Math.max(Math.abs(low), Math.abs(high));
    double margin =
        high - low > 1e-10 * size
            ? room * (high - low)
            : size == 0 || isLogarithmic ? 0.5 : 0.05 * size;
    return new Scale(
        hasFrom ? given.from() : kind.curved(low - margin),
        hasTo ? given.to() : kind.curved(high + margin),
        isLogarithmic);
  }

  private double straight(double value) {
    return isLogarithmic ? Math.log10(Math.max(value, Double.MIN_VALUE)) : value;
  }

  private double curved(double value) {
    return isLogarithmic ? Math.pow(10, Math.max(-300, Math.min(300, value))) : value;
  }

  boolean canShow(double value) {
    return Double.isFinite(value) && (!isLogarithmic || value > 0);
  }

  boolean holds(double value) {
    return canShow(value) && Math.abs(share(value) - 0.5) <= 0.5 + 1e-9;
  }

  double share(double value) {
    return Math.max(
        -FAR, Math.min(FAR, (straight(value) - straight(from)) / (straight(to) - straight(from))));
  }

  double value(double share) {
    return curved(straight(from) + share * (straight(to) - straight(from)));
  }
}
