package dqmc.analysis.plot;

import dqmc.analysis.value.Uncertain;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One curve of a chart.
 *
 * @param color null for the next of the palette
 * @param quantity what it shows against what, if that is known
 */
record Series(
    String name,
    List<Datum> data,
    Look look,
    @Nullable Integer color,
    boolean dashed,
    @Nullable Quantity quantity) {
  /** One that {@code isDoubtful} has no error bar that can be trusted. */
  record Datum(double x, double y, double error, boolean isDoubtful) {
    static Datum of(double x, double y, double error) {
      return Double.isFinite(error)
          ? new Datum(x, y, Math.abs(error), false)
          : new Datum(x, y, 0, true);
    }
  }

  /** The {@code identity} tells whether two series may share their axes. */
  record Quantity(String identity, String xLabel, String yLabel) {}

  enum Look {
    POINTS,
    JOINED,
    LINE,
    BAND
  }

  static Series of(String name, double[] x, double[] y, double[] errors, Look look) {
    if (x.length != y.length || x.length == 0) {
      throw new IllegalArgumentException(
          "a series needs as many x as y values, and at least one; \"%s\" has %d and %d"
              .formatted(name, x.length, y.length));
    }
    if (errors.length != y.length) {
      throw new IllegalArgumentException("a band needs an error for each value");
    }
    List<Datum> data =
        IntStream.range(0, x.length).mapToObj(k -> Datum.of(x[k], y[k], errors[k])).toList();
    return new Series(name, data, look, null, false, null);
  }

  static Series of(String name, double[] x, List<? extends Uncertain> y, Look look) {
    return of(
        name,
        x,
        y.stream().mapToDouble(Uncertain::getMean).toArray(),
        y.stream().mapToDouble(Uncertain::getError).toArray(),
        look);
  }

  boolean hasMarkers() {
    return look == Look.POINTS || look == Look.JOINED;
  }

  Series showing(String newName, @Nullable Quantity other) {
    return new Series(newName, data, look, color, dashed, other);
  }

  Series styled(@Nullable Integer newColor, boolean isDashed) {
    return new Series(name, data, look, newColor, isDashed, quantity);
  }
}
