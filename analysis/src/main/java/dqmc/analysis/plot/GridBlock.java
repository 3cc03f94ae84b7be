package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Canvas;
import dqmc.analysis.internal.drawing.Label;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Frames of equal size, aligned in rows and columns. */
final class GridBlock implements Block {
  private final List<Block> parts;
  private final int columns;
  private final int rows;
  private final Pen pen;
  private final boolean isLettered;
  private final Label title;

  GridBlock(List<Block> parts, int columns, Pen pen, boolean isLettered, Label title) {
    this.parts = parts;
    this.columns = columns;
    this.pen = pen;
    this.isLettered = isLettered;
    this.title = title;
    rows = (parts.size() + columns - 1) / columns;
  }

  private double inColumn(int column, ToDoubleFunction<Margins> side) {
    return IntStream.range(0, parts.size())
        .filter(k -> k % columns == column)
        .mapToDouble(k -> side.applyAsDouble(parts.get(k).margins()))
        .max()
        .orElse(0);
  }

  private double inRow(int row, ToDoubleFunction<Margins> side) {
    return IntStream.range(0, parts.size())
        .filter(k -> k / columns == row)
        .mapToDouble(k -> side.applyAsDouble(parts.get(k).margins()))
        .max()
        .orElse(0);
  }

  private double above(int row) {
    return Math.max(inRow(row, Margins::top), isLettered ? 1.6 * pen.em() : 0);
  }

  /** The room between the frames of all columns before this one. */
  private double gapsBeside(int column) {
    return IntStream.range(0, column)
        .mapToDouble(k -> inColumn(k, Margins::right) + inColumn(k + 1, Margins::left) + pen.em())
        .sum();
  }

  private double gapsAbove(int row) {
    return IntStream.range(0, row).mapToDouble(k -> inRow(k, Margins::bottom) + above(k + 1)).sum();
  }

  @Override
  public Margins margins() {
    return new Margins(
        inColumn(0, Margins::left),
        above(0) + (title.isEmpty() ? 0 : 1.5 * pen.em()),
        inColumn(columns - 1, Margins::right),
        inRow(rows - 1, Margins::bottom));
  }

  @Override
  public void draw(Canvas canvas, Rectangle2D frame, double left) {
    Rectangle2D shared =
        new Margins(0, 0, gapsBeside(columns - 1), gapsAbove(rows - 1)).within(frame);
    double width = shared.getWidth() / columns;
    double height = shared.getHeight() / rows;
    canvas.write(
        title,
        frame.getCenterX() - title.width() / 2,
        frame.getY() - above(0) - 0.3 * pen.em(),
        false);
    for (int k = 0; k < parts.size(); k++) {
      int column = k % columns;
      int row = k / columns;
      double x = frame.getX() + column * width + gapsBeside(column);
      double y = frame.getY() + row * height + gapsAbove(row);
      double margin = column == 0 ? left : inColumn(column, Margins::left);
      parts.get(k).draw(canvas, new Rectangle2D.Double(x, y, width, height), margin);
      if (isLettered) {
        canvas.write(
            pen.label("(" + (char) ('a' + k) + ")"),
            x - margin + 0.2 * pen.em(),
            y - 0.6 * pen.em(),
            false);
      }
    }
  }
}
