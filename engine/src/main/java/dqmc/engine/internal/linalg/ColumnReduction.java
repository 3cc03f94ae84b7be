package dqmc.engine.internal.linalg;

import static dqmc.engine.internal.linalg.Simd.INDEX;
import static dqmc.engine.internal.linalg.Simd.LANES;
import static dqmc.engine.internal.linalg.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Gauss–Jordan elimination by column operations with partial pivoting: X ← X R⁻¹, where R is made
 * of the pivot rows, which become unit vectors. No rows move, so all work runs down whole columns,
 * and halving the columns recursively puts most of it into {@link Gemm}.
 */
public final class ColumnReduction {
  private static final int PANEL = 4;

  private final int[] pivots;
  private final double[] multipliers;
  private final boolean[] visited;
  private final View factors = new View();
  private final View target = new View();
  private final Scalar pivot = new Scalar();

  public ColumnReduction(int columns) {
    pivots = new int[columns];
    multipliers = new double[2 * (columns / 2 + PANEL) * (columns / 2 + PANEL)];
    visited = new boolean[columns];
  }

  /**
   * Reduces {@code x}, with pivots from its first {@code pivotRows} rows (a padded count), and
   * multiplies {@code determinant} by det R.
   */
  public void reduce(Matrix x, int pivotRows, LogDeterminant determinant) {
    reduce(x, pivotRows, 0, x.columns, determinant);
  }

  /** The row that holds the 1 of this column. */
  public int pivot(int column) {
    return pivots[column];
  }

  /** The sign of the permutation from columns to pivots, if these came from a square block. */
  public int permutationSign() {
    Arrays.fill(visited, false);
    int sign = 1;
    for (int start = 0; start < pivots.length; start++) {
      for (int j = start; j < pivots.length && !visited[j]; j = pivots[j]) {
        visited[j] = true;
        sign = j == start ? sign : -sign;
      }
    }
    return sign;
  }

  private void reduce(Matrix x, int pivotRows, int from, int to, LogDeterminant determinant) {
    if (to - from <= PANEL) {
      reducePanel(x, pivotRows, from, to, determinant);
      return;
    }
    int middle = from + ((to - from) / 2 + PANEL - 1) / PANEL * PANEL;
    reduce(x, pivotRows, from, middle, determinant);
    eliminate(x, from, middle, middle, to);
    reduce(x, pivotRows, middle, to, determinant);
    eliminate(x, middle, to, from, middle);
  }

  /** Clears, in the target columns, the pivot rows of the reduced columns. */
  private void eliminate(Matrix x, int reducedFrom, int reducedTo, int targetFrom, int targetTo) {
    int depth = reducedTo - reducedFrom;
    int width = targetTo - targetFrom;
    int second = x.isComplex() ? depth * width : 0;
    double[] data = x.data;
    for (int part = 0, next = 0; part < x.height; part += x.paddedRows) {
      for (int j = targetFrom; j < targetTo; j++) {
        int column = x.at(part, j);
        for (int p = reducedFrom; p < reducedTo; p++) {
          multipliers[next++] = -data[column + pivots[p]];
        }
      }
    }
    Gemm.addProduct(
        x.view().columns(reducedFrom, depth),
        factors.ofPacked(multipliers, depth, width, second),
        target.of(x).columns(targetFrom, width));
  }

  private void reducePanel(Matrix x, int pivotRows, int from, int to, LogDeterminant determinant) {
    for (int j = from; j < to; j++) {
      int row = pivotRow(x, pivotRows, j);
      pivots[j] = row;
      determinant.multiply(x.get(row, j, pivot));
      pivot.invert();
      if (!x.isComplex() && to - from == PANEL) {
        clearPanel(x, row, from, j, pivot.re);
        continue;
      }
      Columns.scale(x, j, pivot.re, pivot.im);
      // Exactly 1, so that this row cancels exactly and is never chosen again.
      x.set(row, j, 1, 0);
      for (int other = from; other < to; other++) {
        if (other != j) {
          Columns.add(x, other, -x.get(row, other), -x.getImaginary(row, other), x, j);
        }
      }
    }
  }

  /** Clears a pivot's row from the other columns of a real panel, in one pass. */
  private static void clearPanel(Matrix x, int row, int from, int j, double inverse) {
    double[] xs = x.data;
    int own = x.at(0, j) & INDEX;
    int first = x.at(0, from + (j - from + 1) % PANEL) & INDEX;
    int second = x.at(0, from + (j - from + 2) % PANEL) & INDEX;
    int third = x.at(0, from + (j - from + 3) % PANEL) & INDEX;
    DoubleVector scale = broadcast(SPECIES, inverse);
    DoubleVector a = broadcast(SPECIES, -xs[first + row]);
    DoubleVector b = broadcast(SPECIES, -xs[second + row]);
    DoubleVector c = broadcast(SPECIES, -xs[third + row]);
    for (int i = 0; i < x.height; i += LANES) {
      DoubleVector v = fromArray(SPECIES, xs, own + i).mul(scale);
      v.intoArray(xs, own + i);
      v.fma(a, fromArray(SPECIES, xs, first + i)).intoArray(xs, first + i);
      v.fma(b, fromArray(SPECIES, xs, second + i)).intoArray(xs, second + i);
      v.fma(c, fromArray(SPECIES, xs, third + i)).intoArray(xs, third + i);
    }
    xs[own + row] = 1;
    xs[first + row] = 0;
    xs[second + row] = 0;
    xs[third + row] = 0;
  }

  /** The row with the largest real or imaginary part in a column. */
  private static int pivotRow(Matrix x, int pivotRows, int j) {
    int row = Simd.indexOfLargest(pivotRows, x.data, x.at(0, j));
    if (!x.isComplex()) {
      return row;
    }
    int rival = Simd.indexOfLargest(pivotRows, x.data, x.at(x.imaginary, j));
    return Math.abs(x.getImaginary(rival, j)) > Math.abs(x.get(row, j)) ? rival : row;
  }
}
