package dqmc.analysis.plot;

/**
 * The size of a figure in centimeters, where 0 leaves the choice to it, and of its letters in
 * points.
 */
record Page(double width, double height, double fontSize) {
  static final Page DEFAULT = new Page(0, 0, 8);
  static final double POINTS_PER_CENTIMETER = 72 / 2.54;

  /** The widths of the Physical Review: 8.6 cm for one column, and 17.8 cm for two. */
  static double widthOfColumns(double columns) {
    return 8.6 + (columns - 1) * 9.2;
  }

  static double checked(String what, Number value, double least, double most) {
    if (!(value.doubleValue() >= least && value.doubleValue() <= most)) {
      throw new IllegalArgumentException(
          "%s must be from %s to %s, not %s".formatted(what, least, most, value));
    }
    return value.doubleValue();
  }
}
