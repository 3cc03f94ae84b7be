package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Canvas;
import dqmc.analysis.internal.drawing.Label;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;

/** The scale of a color map, to the right of its frame. */
record ColorBar(Cells cells, Cells.Coloring coloring, Ticks ticks, Pen pen) {
  static ColorBar of(Cells cells, Chart.Range range, double height, Pen pen) {
    Cells.Coloring coloring = cells.coloring(range);
    return new ColorBar(
        cells,
        coloring,
        new Ticks.Chooser(coloring.scale(), height, false, false, pen).choose(),
        pen);
  }

  double width() {
    return ticks.widest() + (cells.name.isEmpty() ? 2.3 : 3.9) * pen.em();
  }

  void draw(Canvas canvas, Rectangle2D frame) {
    double em = pen.em();
    Rectangle2D bar =
        new Rectangle2D.Double(
            frame.getMaxX() + 0.7 * em, frame.getY(), 0.9 * em, frame.getHeight());
    canvas.image(coloring.bar(), bar);
    Path2D lines = new Path2D.Double(bar);
    for (Ticks.Tick tick : ticks.major()) {
      double y = bar.getMaxY() - coloring.scale().share(tick.value()) * bar.getHeight();
      lines.append(new Line2D.Double(bar.getMaxX(), y, bar.getMaxX() + 0.3 * em, y), false);
      canvas.write(
          tick.label(),
          bar.getMaxX() + 0.45 * em + ticks.widest() - tick.label().width(),
          y + Pen.DIGITS * em / 2,
          false);
    }
    canvas.stroke(lines, Pen.BLACK, pen.thin(), false);
    Label name = pen.label(cells.name, bar.getHeight());
    canvas.write(
        name, frame.getMaxX() + width() - 0.5 * em, bar.getCenterY() + name.width() / 2, true);
  }
}
