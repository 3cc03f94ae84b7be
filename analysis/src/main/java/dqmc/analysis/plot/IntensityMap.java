package dqmc.analysis.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Columns of positive values at uneven places, as colors. The color follows the square root, so
 * that weak features show beside sharp peaks.
 */
public final class IntensityMap extends Figure {
  private static final int BAR_ROOM = 90;
  private static final int BAR_STEPS = 100;

  private final String title;
  private final ColorMap.Axis x;
  private final ColorMap.Axis y;
  private final List<Mark> marks;
  private final double[][] values;
  private final double highest;

  /**
   * {@code values[i][j]} belongs to tick i of x and tick j of y, which both ascend. Colors end at
   * {@code highest}.
   */
  public IntensityMap(
      String title,
      ColorMap.Axis x,
      ColorMap.Axis y,
      List<Mark> marks,
      double[][] values,
      double highest) {
    if (x.ticks().size() < 2
        || y.ticks().size() < 2
        || values.length != x.ticks().size()
        || Arrays.stream(values).anyMatch(column -> column.length != y.ticks().size())) {
      throw new IllegalArgumentException(
          "a map needs two or more ticks on each axis, and a value for each pair of them");
    }
    this.title = title;
    this.x = x;
    this.y = y;
    this.marks = List.copyOf(marks);
    this.values = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    this.highest = Math.max(highest, Double.MIN_NORMAL);
  }

  /** The edge of a cell below a tick; the tick may be one past the last. */
  private static double edge(List<Double> ticks, int k) {
    int inner = Math.max(1, Math.min(ticks.size() - 1, k));
    return (ticks.get(inner - 1) + ticks.get(inner)) / 2
        + (k - inner) * (ticks.get(inner) - ticks.get(inner - 1));
  }

  private static Color color(double share) {
    double place = Math.max(0, Math.min(1, share)) * (ColorMap.SEQUENTIAL.size() - 1);
    int below = Math.min((int) place, ColorMap.SEQUENTIAL.size() - 2);
    float[] from = new Color(ColorMap.SEQUENTIAL.get(below)).getRGBColorComponents(null);
    float[] to = new Color(ColorMap.SEQUENTIAL.get(below + 1)).getRGBColorComponents(null);
    for (int k = 0; k < from.length; k++) {
      from[k] += (float) (place - below) * (to[k] - from[k]);
    }
    return new Color(from[0], from[1], from[2]);
  }

  @Override
  Chart<?, ?> chart() {
    Cells chart = new Cells();
    chart.setTitle(text(title));
    chart.setXAxisTitle(text(x.label()));
    chart.setYAxisTitle(text(y.label()));
    style(chart.getStyler());
    double[] across = {edge(x.ticks(), 0), edge(x.ticks(), values.length)};
    double[] upward = {edge(y.ticks(), 0), edge(y.ticks(), y.ticks().size())};
    for (Mark mark : marks) {
      across[0] = Math.min(across[0], mark.position());
      across[1] = Math.max(across[1], mark.position());
    }
    chart
        .getStyler()
        .setYAxisMin(upward[0])
        .setYAxisMax(upward[1])
        .setPlotGridLinesVisible(false)
        .setPlotContentSize(1)
        .setLegendVisible(false);
    // The library puts ticks on the data where those are evenly spaced.
    chart
        .addSeries(
            "corners",
            new double[] {across[0], 0.9 * across[0] + 0.1 * across[1], across[1]},
            new double[] {upward[0], 0.9 * upward[0] + 0.1 * upward[1], upward[1]})
        .setMarker(SeriesMarkers.NONE)
        .setLineStyle(SeriesLines.NONE);
    return chart;
  }

  private final class Cells extends MarkedChart {
    Cells() {
      super(WIDTH, HEIGHT, marks);
    }

    @Override
    public void paint(Graphics2D graphics, int width, int height) {
      graphics.setColor(Color.WHITE);
      graphics.fillRect(0, 0, width, height);
      super.paint(graphics, width - BAR_ROOM, height);
      double left = width - BAR_ROOM + 4.0;
      double step = (frame()[1] - frame()[0]) / BAR_STEPS;
      for (int k = 0; k < BAR_STEPS; k++) {
        fill(
            graphics,
            (k + 0.5) / BAR_STEPS,
            left,
            left + 16,
            frame()[1] - (k + 1) * step,
            frame()[1] - k * step);
      }
      graphics.setFont(getStyler().getAxisTickLabelsFont());
      for (double share = 0; share <= 1; share += 0.25) {
        write(
            graphics,
            tick(new BigDecimal(highest * share * share).round(new MathContext(2)).doubleValue()),
            left + 22,
            frame()[1] - share * BAR_STEPS * step + 5,
            0);
      }
    }

    @Override
    void paintCells(Graphics2D graphics) {
      for (int i = 0; i < values.length; i++) {
        for (int j = 0; j < values[i].length; j++) {
          fill(
              graphics,
              Math.sqrt(values[i][j] / highest),
              getScreenXFromChart(edge(x.ticks(), i)),
              getScreenXFromChart(edge(x.ticks(), i + 1)),
              getScreenYFromChart(edge(y.ticks(), j + 1)),
              getScreenYFromChart(edge(y.ticks(), j)));
        }
      }
    }

    /** Cells overlap a little, so that no seam shows. */
    private void fill(
        Graphics2D graphics, double share, double left, double right, double top, double bottom) {
      graphics.setRenderingHint(
          RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
      graphics.setColor(color(share));
      graphics.fill(new Rectangle2D.Double(left, top, right - left + 0.4, bottom - top + 0.4));
    }
  }

  @Override
  public String toString() {
    return "a map of " + title + "; save(\"name.png\") writes it";
  }
}
