package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Canvas;
import dqmc.analysis.internal.drawing.Label;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.DoubleStream;

/** The two scales of a chart, and the frame, ticks and labels that show them. */
final class Axes {
  private static final double ROOM = 0.05;

  final Scale across;
  final Scale upward;
  private final Chart chart;
  private final Pen pen;
  private final Ticks xTicks;
  private final Ticks yTicks;

  /** For a frame of about this size, of which the share {@code headroom} at the top stays empty. */
  Axes(Chart chart, double width, double height, double headroom, Pen pen) {
    this.chart = chart;
    this.pen = pen;
    double room = chart.cells == null ? ROOM : 0;
    Scale x =
        Scale.of(xValues(), chart.xRange, chart.logX, chart.marks.isEmpty() ? room : room / 2);
    Scale tight = Scale.of(yValues(x), chart.yRange, chart.logY, room);
    Scale y =
        headroom == 0
            ? tight
            : new Scale(tight.from(), tight.value(1 / (1 - headroom)), chart.logY);
    boolean isWidened = chart.equalScales && chart.cells == null && !chart.logX && !chart.logY;
    across = isWidened ? atLeast(x, y) : x;
    upward = isWidened ? atLeast(y, x) : y;
    boolean isWhole =
        chart.cells == null
            && chart.series.stream().flatMap(s -> s.data().stream()).allMatch(d -> d.x() % 1 == 0)
            && across.to() - across.from() > 2;
    xTicks =
        chart.marks.isEmpty()
            ? new Ticks.Chooser(
                    across, chart.equalScales ? Math.min(width, height) : width, true, isWhole, pen)
                .choose(chart.cells == null ? List.of() : chart.cells.x)
            : Ticks.of(chart.marks, across, pen);
    yTicks =
        new Ticks.Chooser(upward, height, false, false, pen)
            .choose(chart.cells == null ? List.of() : chart.cells.y);
  }

  /** A flat lattice gets a frame that is a third as high as it is wide. */
  private static Scale atLeast(Scale scale, Scale other) {
    double missing = Math.max(0, (other.to() - other.from()) / 3 - (scale.to() - scale.from()));
    return new Scale(scale.from() - missing / 2, scale.to() + missing / 2, false);
  }

  private DoubleStream guides(boolean vertical) {
    return chart.guides.stream()
        .filter(guide -> guide.isVertical() == vertical)
        .flatMapToDouble(
            guide -> DoubleStream.of(guide.value() - guide.error(), guide.value() + guide.error()));
  }

  private DoubleStream xValues() {
    DoubleStream own =
        chart.cells != null
            ? chart.cells.extent(true)
            : DoubleStream.concat(
                guides(true),
                chart.series.stream()
                    .flatMap(s -> s.data().stream())
                    .filter(d -> Double.isFinite(d.y()))
                    .mapToDouble(Series.Datum::x));
    return DoubleStream.concat(own, chart.marks.stream().mapToDouble(Mark::position));
  }

  /**
   * Of the points that are in sight. A bar that nearly reaches zero does not stretch a logarithmic
   * axis.
   */
  private DoubleStream yValues(Scale x) {
    return chart.cells != null
        ? chart.cells.extent(false)
        : DoubleStream.concat(
            guides(false),
            chart.series.stream()
                .flatMap(s -> s.data().stream())
                .filter(d -> x.holds(d.x()) && (!chart.logY || d.y() > 0))
                .flatMapToDouble(
                    d ->
                        DoubleStream.of(
                            d.y(),
                            d.y() + Math.max(d.error(), d.spread()),
                            chart.logY
                                ? Math.max(d.y() / 3, d.y() - d.error())
                                : d.y() - Math.max(d.error(), d.spread()))));
  }

  /** With equal scales, the largest frame of the right shape that fits. */
  Viewport view(Rectangle2D frame) {
    if (!chart.equalScales) {
      return new Viewport(frame, across, upward);
    }
    double shape =
        chart.logX || chart.logY
            ? 1
            : (across.to() - across.from()) / (upward.to() - upward.from());
    double width = Math.min(frame.getWidth(), shape * frame.getHeight());
    return new Viewport(
        new Rectangle2D.Double(
            frame.getCenterX() - width / 2,
            frame.getCenterY() - width / shape / 2,
            width,
            width / shape),
        across,
        upward);
  }

  Block.Margins margins() {
    double em = pen.em();
    return new Block.Margins(
        yTicks.widest() + (chart.yLabel.isEmpty() ? 0.7 : 2.4) * em,
        (chart.title.isEmpty() ? 0.7 : 1.8) * em,
        Math.max(0.6 * em, xTicks.widest() / 2),
        (chart.xLabel.isEmpty() ? 1.7 : 3.2) * em);
  }

  void draw(Canvas canvas, Viewport view, double left) {
    Rectangle2D frame = view.frame();
    double em = pen.em();
    // On a color map the ticks point outward, where they can be seen.
    double reach = (chart.cells == null ? 0.45 : -0.3) * em;
    Path2D lines = new Path2D.Double(frame);
    for (Ticks.Tick tick : xTicks.major()) {
      double x = view.x(tick.value());
      xTick(lines, frame, x, reach);
      canvas.write(tick.label(), x - tick.label().width() / 2, frame.getMaxY() + 1.3 * em, false);
    }
    for (Ticks.Tick tick : yTicks.major()) {
      double y = view.y(tick.value());
      yTick(lines, frame, y, reach);
      canvas.write(
          tick.label(),
          frame.getX() - 0.45 * em - tick.label().width(),
          y + Pen.DIGITS * em / 2,
          false);
    }
    xTicks.minor().forEach(value -> xTick(lines, frame, view.x(value), reach / 2));
    yTicks.minor().forEach(value -> yTick(lines, frame, view.y(value), reach / 2));
    canvas.stroke(lines, Pen.BLACK, pen.thin(), false);
    Label xLabel = pen.label(chart.xLabel, frame.getWidth());
    Label yLabel = pen.label(chart.yLabel, frame.getHeight() + em);
    Label title = pen.label(chart.title, frame.getWidth() + em);
    canvas.write(
        xLabel, frame.getCenterX() - xLabel.width() / 2, frame.getMaxY() + 2.7 * em, false);
    canvas.write(
        yLabel, frame.getX() - left + 1.25 * em, frame.getCenterY() + yLabel.width() / 2, true);
    canvas.write(title, frame.getCenterX() - title.width() / 2, frame.getY() - 0.6 * em, false);
  }

  private static void xTick(Path2D lines, Rectangle2D frame, double x, double reach) {
    lines.append(new Line2D.Double(x, frame.getMaxY(), x, frame.getMaxY() - reach), false);
    if (reach > 0) {
      lines.append(new Line2D.Double(x, frame.getY(), x, frame.getY() + reach), false);
    }
  }

  private static void yTick(Path2D lines, Rectangle2D frame, double y, double reach) {
    lines.append(new Line2D.Double(frame.getX(), y, frame.getX() + reach, y), false);
    if (reach > 0) {
      lines.append(new Line2D.Double(frame.getMaxX(), y, frame.getMaxX() - reach, y), false);
    }
  }
}
