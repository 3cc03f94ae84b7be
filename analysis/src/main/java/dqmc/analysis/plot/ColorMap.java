package dqmc.analysis.plot;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Values on a rectangular grid, as colors. */
public final class ColorMap extends Figure {
  /** An axis: its name, and the coordinate of each cell. */
  public record Axis(String label, List<Double> ticks) {
    public Axis {
      ticks = List.copyOf(ticks);
    }
  }

  private final Plot plot;

  /** {@code values[i][j]} belongs to tick i of x and tick j of y. A NaN leaves its cell white. */
  public ColorMap(String title, Axis x, Axis y, double[][] values) {
    this(plot(title, x, y, values, false));
  }

  private ColorMap(Plot plot) {
    super(plot.page);
    this.plot = plot;
  }

  /**
   * The color follows the square root of the value, so that weak features show beside sharp peaks.
   */
  public static ColorMap ofIntensity(String title, Axis x, Axis y, double[][] values) {
    return new ColorMap(plot(title, x, y, values, true));
  }

  private static Plot plot(String title, Axis x, Axis y, double[][] values, boolean followsRoot) {
    if (values.length != x.ticks.size()
        || Arrays.stream(values).anyMatch(row -> row.length != y.ticks.size())
        || Arrays.stream(values).flatMapToDouble(Arrays::stream).noneMatch(Double::isFinite)
        || !Chart.joined(x.ticks, y.ticks).stream().allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "a color map needs one finite value for each pair of ticks");
    }
    return Plot.of(x.label, y.label)
        .changed(chart -> chart.cells = new Cells(title, x.ticks, y.ticks, values, followsRoot));
  }

  @Override
  Figure changed(Consumer<Chart> change) {
    return new ColorMap(plot.changed(change));
  }

  @Override
  Figure on(Page other) {
    return new ColorMap(plot.on(other));
  }

  @Override
  Block layOut(double width, double height, Pen pen) {
    return plot.layOut(width, height, pen);
  }

  @Override
  double shape() {
    return plot.shape();
  }

  @Override
  public String toString() {
    return plot.toString();
  }
}
