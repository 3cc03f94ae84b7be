package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Canvas;
import java.awt.geom.Rectangle2D;

/** A frame, or a grid of them, whose labels are set and which only needs a place. */
interface Block {
  /** The room that labels take around a frame. */
  record Margins(double left, double top, double right, double bottom) {
    Rectangle2D within(Rectangle2D outer) {
      if (left + right >= outer.getWidth() || top + bottom >= outer.getHeight()) {
        throw tooSmall();
      }
      return new Rectangle2D.Double(
          outer.getX() + left,
          outer.getY() + top,
          outer.getWidth() - left - right,
          outer.getHeight() - top - bottom);
    }
  }

  static IllegalArgumentException tooSmall() {
    return new IllegalArgumentException(
        "the labels leave too little room for the data; widen the figure with columns(2) or with size(width, height) in cm, put fewer panels in a row, or lower fontSize");
  }

  Margins margins();

  /** {@code left} is the left margin, which may be wider than its own. */
  void draw(Canvas canvas, Rectangle2D frame, double left);
}
