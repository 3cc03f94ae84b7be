package dqmc.analysis.plot;

import dqmc.analysis.value.Uncertain;
import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Points with error bars, and lines. Each method returns a new plot. */
public final class Plot extends Figure {
  /** Okabe and Ito's palette, which the color-blind can tell apart; markers differ too. */
  private static final List<Integer> COLORS =
      List.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000);

  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.CIRCLE,
          SeriesMarkers.SQUARE,
          SeriesMarkers.DIAMOND,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.TRIANGLE_DOWN);
  private static final int CURVE_POINTS = 200;

  private enum Option {
    LOG_X,
    LOG_Y,
    EQUAL_SCALES
  }

  private enum Look {
    POINTS,
    JOINED,
    BAND
  }

  private record Series(
      String name, List<Double> x, List<Double> y, List<Double> errors, Look look) {}

  private final String xLabel;
  private final String yLabel;
  private final String title;
  private final List<Mark> marks;
  private final Set<Option> options;
  private final List<Series> series;

  private Plot(
      String xLabel,
      String yLabel,
      String title,
      List<Mark> marks,
      Set<Option> options,
      List<Series> series) {
    this.marks = marks;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.title = title;
    this.options = options;
    this.series = series;
  }

  public static Plot of(String xLabel, String yLabel) {
    return new Plot(xLabel, yLabel, "", List.of(), Set.of(), List.of());
  }

  public Plot labels(String x, String y) {
    return new Plot(x, y, title, marks, options, series);
  }

  public Plot title(String text) {
    return new Plot(xLabel, yLabel, text, marks, options, series);
  }

  /** Shows these on the horizontal axis, in place of numbers. */
  public Plot marks(List<Mark> places) {
    return new Plot(xLabel, yLabel, title, List.copyOf(places), options, series);
  }

  public Plot logX() {
    return with(Option.LOG_X);
  }

  /** Leaves out what is not positive. */
  public Plot logY() {
    return with(Option.LOG_Y);
  }

  /** Gives a unit about the same length on both axes. */
  public Plot equalScales() {
    return with(Option.EQUAL_SCALES);
  }

  private Plot with(Option option) {
    return new Plot(
        xLabel,
        yLabel,
        title,
        marks,
        Stream.concat(options.stream(), Stream.of(option)).collect(Collectors.toSet()),
        series);
  }

  public Plot points(String name, double[] x, List<? extends Uncertain> y) {
    return with(
        name,
        x,
        y.stream().map(Uncertain::getMean).toList(),
        y.stream().map(Uncertain::getError).toList(),
        Look.POINTS);
  }

  public Plot joinedPoints(String name, double[] x, List<? extends Uncertain> y) {
    return with(
        name,
        x,
        y.stream().map(Uncertain::getMean).toList(),
        y.stream().map(Uncertain::getError).toList(),
        Look.JOINED);
  }

  /** A line without markers, which breaks at a NaN. */
  public Plot line(String name, double[] x, double[] y) {
    return with(name, x, Arrays.stream(y).boxed().toList(), List.of(), Look.JOINED);
  }

  /** A line in a pale band of these half widths. */
  public Plot band(String name, double[] x, double[] y, double[] errors) {
    if (errors.length != y.length) {
      throw new IllegalArgumentException("a band needs an error for each value");
    }
    return with(
        name,
        x,
        Arrays.stream(y).boxed().toList(),
        Arrays.stream(errors).boxed().toList(),
        Look.BAND);
  }

  public Plot curve(String name, double from, double to, DoubleUnaryOperator function) {
    double[] x =
        IntStream.rangeClosed(0, CURVE_POINTS)
            .mapToDouble(k -> from + (to - from) * k / CURVE_POINTS)
            .toArray();
    return line(name, x, Arrays.stream(x).map(function).toArray());
  }

  /** With the series of another plot added. */
  public Plot plus(Plot other) {
    return new Plot(
        xLabel,
        yLabel,
        title,
        marks,
        options,
        Stream.concat(series.stream(), other.series.stream()).toList());
  }

  private Plot with(String name, double[] x, List<Double> y, List<Double> errors, Look look) {
    if (x.length != y.size() || x.length == 0) {
      throw new IllegalArgumentException(
          "a series needs as many x as y values, and at least one; \"%s\" has %d and %d"
              .formatted(name, x.length, y.size()));
    }
    return plus(
        new Plot(
            xLabel,
            yLabel,
            title,
            marks,
            options,
            List.of(new Series(name, Arrays.stream(x).boxed().toList(), y, errors, look))));
  }

  @Override
  Chart<?, ?> chart() {
    if (series.isEmpty()) {
      throw new IllegalArgumentException("the plot has no data");
    }
    boolean square = options.contains(Option.EQUAL_SCALES);
    XYChart chart = new MarkedChart(square ? HEIGHT + 20 : WIDTH, HEIGHT, marks);
    chart.setXAxisTitle(text(xLabel));
    chart.setYAxisTitle(text(yLabel));
    chart.setTitle(text(title));
    XYStyler styler = chart.getStyler();
    style(styler);
    styler
        .setErrorBarsColorSeriesColor(true)
        .setXAxisLogarithmic(options.contains(Option.LOG_X))
        .setYAxisLogarithmic(options.contains(Option.LOG_Y));
    if (options.contains(Option.LOG_X)) {
      styler.setXAxisTickLabelsFormattingFunction(Figure::tick);
    }
    if (options.contains(Option.LOG_Y)) {
      styler.setYAxisTickLabelsFormattingFunction(Figure::tick);
    }
    styler
        .setMarkerSize(square ? 12 : 8)
        .setLegendVisible(series.size() > 1 && !square)
        .setChartTitleVisible(!title.isEmpty());
    XYSeries first =
        IntStream.range(0, series.size())
            .mapToObj(k -> add(chart, series.get(k), k))
            .toList()
            .get(0);
    // The library puts ticks on the data where those are evenly spaced; an unseen point ends that.
    double[] seen = first.getXData();
    double level = first.getYMax();
    chart
        .addSeries(
            "spacer",
            new double[] {seen[0], seen[0] + 0.00731 * (seen[seen.length - 1] - seen[0])},
            new double[] {level, level})
        .setMarker(SeriesMarkers.NONE)
        .setLineStyle(SeriesLines.NONE)
        .setShowInLegend(false);
    styler.setXAxisTickMarkSpacingHint(100);
    if (!marks.isEmpty()) {
      frameMarks(chart);
    }
    if (square) {
      DoubleSummaryStatistics x =
          series.stream()
              .flatMap(s -> s.x.stream())
              .mapToDouble(v -> v)
              .filter(Double::isFinite)
              .summaryStatistics();
      DoubleSummaryStatistics y =
          series.stream()
              .flatMap(s -> s.y.stream())
              .mapToDouble(v -> v)
              .filter(Double::isFinite)
              .summaryStatistics();
      double half = Math.max(1, Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin())) / 2;
      styler
          .setXAxisMin((x.getMin() + x.getMax()) / 2 - half)
          .setXAxisMax((x.getMin() + x.getMax()) / 2 + half);
      styler
          .setYAxisMin((y.getMin() + y.getMax()) / 2 - half)
          .setYAxisMax((y.getMin() + y.getMax()) / 2 + half)
          .setPlotGridLinesVisible(false);
    }
    return chart;
  }

  /** The marks need to know both ranges. */
  private void frameMarks(XYChart chart) {
    chart
        .getStyler()
        .setXAxisMin(marks.stream().mapToDouble(Mark::position).min().orElseThrow())
        .setXAxisMax(marks.stream().mapToDouble(Mark::position).max().orElseThrow())
        .setYAxisMin(
            chart.getSeriesCollection().stream().mapToDouble(XYSeries::getYMin).min().orElseThrow())
        .setYAxisMax(
            chart.getSeriesCollection().stream()
                .mapToDouble(XYSeries::getYMax)
                .max()
                .orElseThrow());
  }

  private static void shade(XYChart chart, Series data, int[] shown, Color color, int index) {
    int n = shown.length;
    int[] around = IntStream.range(0, 2 * n).map(k -> shown[k < n ? k : 2 * n - 1 - k]).toArray();
    chart
        .addSeries(
            "band " + index,
            Arrays.stream(around).mapToDouble(data.x::get).toArray(),
            IntStream.range(0, 2 * n)
                .mapToDouble(
                    k -> data.y.get(around[k]) + (k < n ? 1 : -1) * data.errors.get(around[k]))
                .toArray())
        .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
        .setMarker(SeriesMarkers.NONE)
        .setLineStyle(SeriesLines.NONE)
        .setFillColor(new Color(color.getRed(), color.getGreen(), color.getBlue(), 60))
        .setShowInLegend(false);
  }

  private XYSeries add(XYChart chart, Series data, int index) {
    boolean logY = options.contains(Option.LOG_Y);
    boolean isLine = data.errors.isEmpty() || data.look == Look.BAND;
    int[] shown =
        IntStream.range(0, data.x.size())
            .filter(
                i -> Double.isFinite(data.x.get(i)) && (isLine || Double.isFinite(data.y.get(i))))
            .filter(
                i ->
                    (!logY || data.y.get(i) > 0)
                        && (!options.contains(Option.LOG_X) || data.x.get(i) > 0))
            .toArray();
    if (shown.length == 0) {
      throw new IllegalArgumentException(
          "the series \"" + data.name + "\" has no value that these axes can show");
    }
    double[] y = Arrays.stream(shown).mapToDouble(data.y::get).toArray();
    // A logarithmic axis cannot show a bar that reaches zero.
    double[] errors =
        isLine
            ? null
            : Arrays.stream(shown)
                .mapToDouble(
                    i ->
                        Math.min(
                            data.errors.get(i), logY ? 0.99 * data.y.get(i) : Double.MAX_VALUE))
                .map(e -> Double.isNaN(e) ? 0 : e)
                .toArray();
    boolean hasBars = errors != null && Arrays.stream(errors).anyMatch(e -> e > 0);
    // The library wants names that differ.
    XYSeries drawn =
        chart.addSeries(
            text(data.name) + "\u200b".repeat(index),
            Arrays.stream(shown).mapToDouble(data.x::get).toArray(),
            y,
            hasBars ? errors : null);
    Color color = new Color(COLORS.get(index % COLORS.size()));
    drawn
        .setMarker(isLine ? SeriesMarkers.NONE : MARKERS.get(index % MARKERS.size()))
        .setMarkerColor(color)
        .setLineColor(color);
    if (data.look == Look.BAND && !logY) {
      shade(chart, data, shown, color, index);
    }
    drawn.setLineStyle(
        data.look != Look.POINTS
            ? new BasicStroke(isLine ? 2f : 1f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND)
            : SeriesLines.NONE);
    return drawn;
  }

  @Override
  public String toString() {
    return "a plot of " + yLabel + " against " + xLabel + "; save(\"name.png\") writes it";
  }
}
