package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Simd;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.observable.Grouping;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * Adds the values of pairs of points (i at τ, j at 0) into the entries of a {@link Grouping}.
 *
 * <p>A translation along a periodic last direction only rotates the numbering of the points. The
 * columns of all i that it relates are therefore summed first, as vectors, and only the sums go
 * through the table of entries.
 */
final class PairSums {
  private final int points;
  private final double weight;

  /** The number of i that are not related by such translations. */
  private final int distinct;

  private final int[] entries;
  private final double[] rotated;

  /** One value for each j, to fill before {@link #add}; the rest of the array is workspace. */
  public final double[] column;

  /** Points are {@code kinds} to a cell. */
  public PairSums(Lattice lattice, int kinds, Grouping grouping) {
    points = lattice.cells() * kinds;
    weight = grouping.weight(lattice);
    int last = lattice.dimension() - 1;
    boolean rotates =
        grouping == Grouping.DISPLACEMENT
            && kinds == 1
            && lattice.boundary(last) == Boundary.PERIODIC;
    distinct = rotates ? points / lattice.length(last) : points;
    column = new double[2 * Matrix.padded(points)];
    rotated = new double[distinct < points ? distinct * Matrix.padded(points) : 0];
    entries = new int[Math.multiplyExact(distinct, points)];
    IntBinaryOperator entry = grouping.entries(lattice, kinds);
    Arrays.setAll(entries, pair -> entry.applyAsInt(pair / points, pair % points));
  }

  /** Call for each i in turn; {@code out} is complete after the last. */
  public void add(int i, double[] out) {
    if (distinct == points) {
      scatter(i, column, 0, out);
      return;
    }
    int padded = Matrix.padded(points);
    int first = i % distinct;
    if (i < distinct) {
      Simd.copy(padded, column, 0, rotated, first * padded);
    } else {
      System.arraycopy(column, 0, column, points, i - first);
      Simd.addScaled(padded, 1, column, i - first, rotated, first * padded);
    }
    for (int k = 0; i == points - 1 && k < distinct; k++) {
      scatter(k, rotated, k * padded, out);
    }
  }

  private void scatter(int i, double[] values, int offset, double[] out) {
    for (int j = 0, pair = i * points; j < points; j++) {
      int entry = entries[pair + j];
      if (entry >= 0) {
        out[entry] += weight * values[offset + j];
      }
    }
  }
}
