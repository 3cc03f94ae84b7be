package dqmc.analysis.scaling;

import java.util.Locale;
import java.util.stream.IntStream;

/** A scaling variable u(L, x), with two parameters: the critical point and a scale. */
interface ScalingForm {
  /** NaN where the parameters make no sense. */
  double variable(double size, double x, double critical, double scale);

  /** Values to start a search from. */
  double[] criticalGuesses(double lowest, double highest);

  double[] scaleGuesses(double range);

  /** Whether the data can support a critical point here. */
  boolean supports(double critical, double lowest, double highest);

  /** Refuses a fitted critical point that only shows that the form does not hold. */
  default void checkCritical(double critical, double lowest, double highest, boolean collapses) {}

  String scaleName();

  /** In TeX's notation, for a control parameter of this symbol. */
  String label(String x);

  /** u = (x − x_c) L^{1/ν}. */
  record PowerLaw() implements ScalingForm {
    @Override
    public double variable(double size, double x, double critical, double nu) {
      return nu > 0.05 && nu < 20 ? (x - critical) * Math.pow(size, 1 / nu) : Double.NaN;
    }

    @Override
    public double[] criticalGuesses(double lowest, double highest) {
      return IntStream.rangeClosed(0, 40)
          .mapToDouble(k -> lowest + k * (highest - lowest) / 40)
          .toArray();
    }

    @Override
    public double[] scaleGuesses(double range) {
      return new double[] {0.4, 0.65, 1, 1.6};
    }

    @Override
    public boolean supports(double critical, double lowest, double highest) {
      return critical >= lowest && critical <= highest;
    }

    @Override
    public String scaleName() {
      return "nu";
    }

    @Override
    public String label(String x) {
      return "(%1$s - {%1$s}_c)\\,L^{1/\\nu}".formatted(x);
    }
  }

  /**
   * u = ln(L/ξ), with ξ = e^{A/√|x − x_c|} on the disordered side; {@code side} is +1 if that is
   * above x_c.
   */
  record KosterlitzThouless(int side) implements ScalingForm {
    /** How far from the data a critical point is looked for, in units of their range. */
    private static final int FARTHEST = 3;

    @Override
    public double variable(double size, double x, double critical, double a) {
      return a > 0 ? Math.log(size) - a / Math.sqrt(side * (x - critical)) : Double.NaN;
    }

    @Override
    public double[] criticalGuesses(double lowest, double highest) {
      return IntStream.range(0, 16)
          .mapToDouble(
              k ->
                  (side > 0 ? lowest : highest)
                      - side * (highest - lowest) * FARTHEST * Math.pow(0.7, k))
          .toArray();
    }

    @Override
    public double[] scaleGuesses(double range) {
      return IntStream.range(0, 10)
          .mapToDouble(k -> 0.1 * Math.pow(1.7, k) * Math.sqrt(range))
          .toArray();
    }

    @Override
    public boolean supports(double critical, double lowest, double highest) {
      return side * ((side > 0 ? lowest : highest) - critical) < highest - lowest;
    }

    /**
     * The form keeps every point on the disordered side, so ordered ones push the critical point
     * away.
     */
    @Override
    public void checkCritical(double critical, double lowest, double highest, boolean collapses) {
      double nearest = side > 0 ? lowest : highest;
      boolean passesZero = lowest > 0 && critical <= 0;
      double ranges = Math.abs(critical - nearest) / (highest - lowest);
      if (passesZero || ranges > (collapses ? FARTHEST : 1)) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "these points fix no Kosterlitz-Thouless transition: the fit runs away from them, as it does when some lie on the ordered side; drop those nearest to x = %.4g, or use larger sizes. If all are disordered, add points beyond it",
                nearest));
      }
    }

    @Override
    public String scaleName() {
      return "A";
    }

    @Override
    public String label(String x) {
      return "\\ln L - A/|%1$s - {%1$s}_c|^{1/2}".formatted(x);
    }
  }
}
