package dqmc.analysis.plot;

import java.awt.Color;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.Styler;

/** Values on a rectangular grid, as colors. */
public final class ColorMap extends Figure {
  /** Five stops of viridis, whose lightness rises evenly. */
  static final List<Integer> SEQUENTIAL = List.of(0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725);

  /** For values of both signs. */
  private static final List<Integer> DIVERGING = List.of(0x0072b2, 0xf7f7f7, 0xd55e00);

  /** An axis: its name, and the coordinate of each cell. */
  public record Axis(String label, List<Double> ticks) {
    public Axis {
      ticks = List.copyOf(ticks);
    }
  }

  private final String title;
  private final Axis x;
  private final Axis y;
  private final double[][] values;

  /** {@code values[i][j]} belongs to tick i of x and tick j of y. */
  public ColorMap(String title, Axis x, Axis y, double[][] values) {
    if (values.length == 0
        || values.length != x.ticks.size()
        || Arrays.stream(values)
            .anyMatch(
                row ->
                    row.length != y.ticks.size()
                        || !Arrays.stream(row).allMatch(Double::isFinite))) {
      throw new IllegalArgumentException(
          "a color map needs one finite value for each pair of ticks");
    }
    this.title = title;
    this.x = x;
    this.y = y;
    this.values = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
  }

  @Override
  Chart<?, ?> chart() {
    HeatMapChart chart = new HeatMapChart(HEIGHT + 110, HEIGHT, Styler.ChartTheme.XChart);
    chart.setTitle(text(title));
    chart.setXAxisTitle(text(x.label));
    chart.setYAxisTitle(text(y.label));
    style(chart.getStyler());

    List<Number[]> cells = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values[i].length; j++) {
        cells.add(new Number[] {i, j, values[i][j]});
      }
    }
    DoubleSummaryStatistics range =
        Arrays.stream(values).flatMapToDouble(Arrays::stream).summaryStatistics();
    double reach = Math.max(1e-12, Math.max(range.getMax(), -range.getMin()));
    boolean bothSigns = range.getMin() < -0.02 * reach && range.getMax() > 0.02 * reach;
    chart
        .getStyler()
        .setRangeColors(
            (bothSigns ? DIVERGING : SEQUENTIAL).stream().map(Color::new).toArray(Color[]::new))
        .setMin(outward(bothSigns ? -reach : range.getMin(), RoundingMode.FLOOR))
        .setMax(outward(bothSigns ? reach : range.getMax() + 1e-9 * reach, RoundingMode.CEILING))
        .setGradientColorColumnHeight(300);
    chart
        .getStyler()
        .setXAxisTickLabelsFormattingFunction(null)
        .setYAxisTickLabelsFormattingFunction(null)
        .setPlotGridLinesVisible(false)
        .setXAxisTickMarkSpacingHint(40)
        .setPlotContentSize(1);
    chart.addSeries(
        "values",
        x.ticks.stream().map(ColorMap::rounded).toList(),
        y.ticks.stream().map(ColorMap::rounded).toList(),
        cells);
    return chart;
  }

  /** The library prints every digit of the ends of the color bar. */
  private static double outward(double limit, RoundingMode direction) {
    return BigDecimal.valueOf(limit).round(new MathContext(3, direction)).doubleValue();
  }

  private static String rounded(double value) {
    return tick(new BigDecimal(value).round(new MathContext(3)).doubleValue());
  }

  @Override
  public String toString() {
    return "a map of " + title + "; save(\"name.png\") writes it";
  }
}
