package dqmc.analysis.internal.drawing;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;

/** A page, in points from its upper left corner. Colors are ARGB. */
public interface Canvas {
  /** The dashes and gaps of a dashed line, in units of its width. */
  double DASH = 4;

  double GAP = 2.5;

  void fill(Shape shape, int color);

  void stroke(Shape shape, int color, double width, boolean dashed);

  /** In black, from the left end of its baseline; if {@code upward}, turned to read from below. */
  void write(Label label, double x, double y, boolean upward);

  void image(BufferedImage pixels, Rectangle2D place);

  /** Shows only what the drawing puts inside the box. */
  void clipped(Rectangle2D box, Runnable drawing);

  /** The file. It ends the drawing. */
  byte[] finish();
}
