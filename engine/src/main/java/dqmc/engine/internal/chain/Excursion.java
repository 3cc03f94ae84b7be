package dqmc.engine.internal.chain;

/**
 * What a warm-up learned of a sector next to the chain's own, by pushing the chain into it.
 *
 * @param charge N↑ + N↓ of the chain's own sector; NaN if that did not stand still
 * @param spin the same for N↑ − N↓
 * @param chargeStep the step to the neighbor
 * @param lifetime the sweeps for which the chain stayed there when it was let go; infinite if it
 *     did not come back
 * @param logWeight about the largest that ln (weight of the neighbor / own weight) can be
 * @param logError the statistical error of that
 */
public record Excursion(
    double charge,
    double spin,
    int chargeStep,
    int spinStep,
    double lifetime,
    double logWeight,
    double logError) {
  /** More than a warm-up can make. */
  public static final int MOST = 10_000;

  /** States hold finite numbers only. */
  private static final double NONE = Double.MAX_VALUE;

  public static Excursion read(StateReader in) {
    return new Excursion(
        or(in.number(), Double.NaN),
        or(in.number(), Double.NaN),
        in.integer(-Short.MAX_VALUE, Short.MAX_VALUE),
        in.integer(-Short.MAX_VALUE, Short.MAX_VALUE),
        or(in.number(), Double.POSITIVE_INFINITY),
        in.number(),
        in.number());
  }

  private static double or(double value, double none) {
    return value == NONE ? none : value;
  }

  public void write(StateWriter out) {
    out.numbers(finite(charge), finite(spin));
    out.integers(chargeStep, spinStep);
    out.numbers(finite(lifetime), logWeight, logError);
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : NONE;
  }
}
