package dqmc.engine.internal.measure;

import dqmc.engine.internal.field.Move;
import dqmc.engine.internal.field.OnSiteField;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Matrix;

/**
 * A {@link Bridge} that aims at the zeros of the determinant, for real fields on single sites.
 *
 * <p>The chain's own fields are always measured. Each neighbor x′ with value k negated is measured
 * too, with a probability q_k(x′) that grows as its g_kk leaves the range from 0 to 1. The measured
 * fields then have the density |W| (1 + Σ_k q_k |R_k|), and each is divided by the bracket. Near a
 * zero that is many times the density which flips at random give, for a tenth more measurements.
 */
final class SpikeSearch {
  /**
   * The most that Σ q_k can be. A weight that changes its sign has far more zeros, and milder
   * spikes, than one that is a square.
   */
  private static final double REACH = 4;

  private static final double REACH_IN_A_SQUARE = 64;

  private final OnSiteField field;
  private final Slices slices;
  private final double highestChance;
  private final int[] found;

  SpikeSearch(OnSiteField field, Slices slices) {
    this.field = field;
    this.slices = slices;
    highestChance = Math.min(1, (slices.spins() == 1 ? REACH_IN_A_SQUARE : REACH) / field.count());
    found = new int[field.count()];
  }

  /** Picks the neighbors from one uniform random number, and returns how many there are. */
  int search(int time, double uniform, Matrix[] greens) {
    int count = 0;
    double sum = uniform;
    for (int k = 0; k < found.length; k++) {
      int i = field.site(k);
      double up = greens[0].get(i, i);
      double down = greens[greens.length - 1].get(i, i);
      // A flip maps the range from 0 to 1 onto itself.
      if (excess(up, down) > 0) {
        Move move = negation(time, k);
        up /= ratio(up, move.up.re);
        sum += chance(excess(up, greens.length == 1 ? up : down / ratio(down, move.down.re)));
        if (sum >= 1) {
          sum--;
          found[count++] = k;
        }
      }
    }

    return count;
  }

  /** The value that one of those neighbors negates. */
  int found(int index) {
    return found[index];
  }

  /** The bracket, for the present fields and their Green's functions. */
  double density(int time, Matrix[] greens) {
    double sum = 1;
    for (int k = 0; k < found.length; k++) {
      int i = field.site(k);
      double up = greens[0].get(i, i);
      double down = greens[greens.length - 1].get(i, i);
      double excess = excess(up, down);
      if (excess > 0) {
        Move move = negation(time, k);
        double first = ratio(up, move.up.re);
        double second =
            greens.length == 2
                ? ratio(down, move.down.re)
                : slices.symmetry.downRatio(first, move.down.re);
        sum += chance(excess) * Math.abs(first * second * move.bosonic.re);
      }
    }
    return sum;
  }

  private Move negation(int time, int k) {
    return field.negation(k, field.values[time * found.length + k]);
  }

  private double chance(double excess) {
    return excess > 0 ? highestChance * Math.min(1, excess * excess) : 0;
  }

  private static double excess(double up, double down) {
    return Math.max(Math.abs(up - 0.5), Math.abs(down - 0.5)) - 0.5;
  }

  private static double ratio(double green, double factor) {
    return 1 + (factor - 1) * (1 - green);
  }
}
