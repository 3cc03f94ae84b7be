package dqmc.analysis.fit;

import dqmc.analysis.Estimate;

/**
 * Internal: how far a value that relaxes with the length of a projection is from its limit. The
 * shares were chosen on the exact errors of Hubbard clusters of 4 to 8 sites.
 */
public final class Relaxation {
  /** The length of the shorter and of the longer projection, in units of the value's own. */
  public static final double SHORTER = 0.4;

  public static final double LONGER = 3;

  /** What is left is typically this share of the change since the shorter projection. */
  private static final double TYPICAL_SHARE = 0.33;

  /** The doubt of that guess: a share of it, and one of the change that is still to come. */
  private static final double DOUBT = 0.5;

  private static final double DOUBT_OF_SLOW_MODES = 0.4;

  /** The share of the result that may be left even at the longer projection. */
  private static final double LEFT_AT_LONGER = 0.15;

  private Relaxation() {}

  /** The value minus its limit, from a shorter projection alone. That is blind to slow modes. */
  public static Estimate remainder(Estimate value, Estimate shorter) {
    Estimate guess = shorter.minus(value).times(TYPICAL_SHARE);
    return doubted(guess, guess.getMean());
  }

  /**
   * The value minus its limit. The change up to the longer projection is right but noisy, and the
   * guess from the shorter one is quiet but rough. Each counts by its inverse variance.
   */
  public static Estimate remainder(Estimate value, Estimate shorter, Estimate longer) {
    Estimate change = value.minus(longer);
    Estimate guess = shorter.minus(value).times(TYPICAL_SHARE);
    guess =
        doubted(guess, Math.hypot(DOUBT * guess.getMean(), DOUBT_OF_SLOW_MODES * change.getMean()));
    double weight =
        change.getError() == 0
            ? 1
            : Math.pow(guess.getError() / Math.hypot(guess.getError(), change.getError()), 2);
    Estimate left = change.times(weight).plus(guess.times(1 - weight));
    return doubted(left, LEFT_AT_LONGER * left.getMean());
  }

  private static Estimate doubted(Estimate value, double doubt) {
    return value.plus(Estimate.of(0, Math.abs(doubt)));
  }
}
