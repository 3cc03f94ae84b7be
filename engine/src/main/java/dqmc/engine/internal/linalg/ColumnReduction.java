package dqmc.engine.internal.linalg;

import java.util.Arrays;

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

  /** That of the largest real or imaginary part. */
  private static int pivotRow(Matrix x, int pivotRows, int j) {
    int row = Simd.indexOfLargest(pivotRows, x.data, x.at(0, j));
    if (!x.isComplex()) {
      return row;
    }
    int rival = Simd.indexOfLargest(pivotRows, x.data, x.at(x.imaginary, j));
    return Math.abs(x.getImaginary(rival, j)) > Math.abs(x.get(row, j)) ? rival : row;
  }
}
