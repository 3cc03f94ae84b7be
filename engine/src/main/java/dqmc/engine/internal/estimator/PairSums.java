package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Simd;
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
  private final int size;
  private final Matrix rotated;
  private final double[] doubled;

  /** One value for each j. It is filled before {@link #add}. */
  public final Matrix column;

  /** Points are {@code kinds} to a cell, and every value is multiplied by the factor. */
  public PairSums(Lattice lattice, int kinds, Grouping grouping, double factor, boolean isComplex) {
    size = grouping.size(lattice, kinds);
    points = lattice.cells() * kinds;
    weight = factor * grouping.weight(lattice);
    int last = lattice.dimension() - 1;
    boolean rotates = grouping == Grouping.DISPLACEMENT && kinds == 1 && lattice.repeats(last);
    distinct = rotates ? points / lattice.length(last) : points;
    column = new Matrix(points, 1, isComplex);
    rotated = column.sibling(points, distinct < points ? distinct : 0);
    doubled = new double[2 * column.paddedRows];
    entries = new int[Math.multiplyExact(distinct, points)];
    IntBinaryOperator entry = grouping.entries(lattice, kinds);
    Arrays.setAll(entries, pair -> entry.applyAsInt(pair / points, pair % points));
  }

  /** Call for each i in turn; {@code out} is complete after the last. */
  public void add(int i, double[] out) {
    int first = i % distinct;
    if (distinct == points) {
      scatter(i, column, 0, out);
    } else if (i < distinct) {
      rotated.copyColumn(first, column, 0, 0);
    } else {
      for (int part = 0; part < column.height; part += column.paddedRows) {
        Simd.copy(column.paddedRows, column.data, column.at(part, 0), doubled, 0);
        Simd.copy(column.paddedRows, column.data, column.at(part, 0), doubled, points);
        Simd.addScaled(
            column.paddedRows, 1, doubled, i - first, rotated.data, rotated.at(part, first));
      }
    }

    for (int k = 0; i == points - 1 && k < rotated.columns; k++) {
      scatter(k, rotated, k, out);
    }
  }

  private void scatter(int i, Matrix values, int index, double[] out) {
    for (int part = 0, target = 0;
        part < values.height;
        part += values.paddedRows, target += size) {
      for (int j = 0, pair = i * points, at = values.at(part, index); j < points; j++) {
        int entry = entries[pair + j];
        if (entry >= 0) {
          out[target + entry] += weight * values.data[at + j];
        }
      }
    }
  }
}
