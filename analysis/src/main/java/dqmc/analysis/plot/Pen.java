package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Label;
import dqmc.analysis.internal.drawing.Typeface;

/** The size of the letters, which is the unit of all else that is drawn, and their typeface. */
record Pen(double em, Typeface typeface) {
  static final int BLACK = 0xff000000;
  static final int GRAY = 0xff555555;

  /** The height of digits, in units of {@link #em}. */
  static final double DIGITS = 0.73;

  Label label(String text) {
    return Label.of(text, em, typeface);
  }

  /** Made smaller if it does not fit. */
  Label label(String text, double room) {
    double width = label(text).width();
    return Label.of(text, width > room ? em * Math.max(0.5, room / width) : em, typeface);
  }

  Pen scaled(double factor) {
    return new Pen(factor * em, typeface);
  }

  double thin() {
    return 0.075 * em;
  }

  static int pale(int color) {
    return (color & 0xffffff) | 0x40000000;
  }

  static int faint(int color) {
    return (color & 0xffffff) | 0x1c000000;
  }
}
