package dqmc.engine.internal.linalg;

import static dqmc.engine.internal.linalg.Simd.EXACT;
import static dqmc.engine.internal.linalg.Simd.LANES;
import static dqmc.engine.internal.linalg.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * A square matrix X = X₀ + U Wᵀ, where each update of rank one adds a column to U and W, and one
 * product folds many of them into X₀.
 */
public final class DelayedMatrix {
  /** SliceBlocks do better with a shorter delay, while X fits the cache. */
  private static final int BLOCK_DELAY = 16;

  /** X₀. */
  public final Matrix stored;

  /** The diagonal of X, as a column, from {@link #begin} until {@link #flush}. */
  public final Matrix diagonal;

  private final Matrix u;
  private final Matrix w;

  private final Scalar term = new Scalar();
  private int pending;
  private boolean keepsDiagonal;

  /** The columns and the rows of X that a block needs. They grow with the first blocks. */
  private Matrix columns;

  private Matrix rows;

  public DelayedMatrix(int size, boolean isComplex) {
    stored = new Matrix(size, size, isComplex);
    // A longer delay makes the product more efficient, and each update slower.
    int delay = (size <= 100 ? 16 : 32) * (isComplex ? 3 : 4) / 4;
    u = stored.sibling(size, delay);
    w = u.copy();
    diagonal = stored.sibling(size, 1);
    columns = stored.sibling(size, 0);
    rows = columns;
  }

  /** Starts a series of updates. Only those of single sites need the diagonal to be kept. */
  public void begin(boolean withDiagonal) {
    keepsDiagonal = withDiagonal;
    if (!withDiagonal) {
      return;
    }
    for (int i = 0; i < stored.rows; i++) {
      diagonal.set(i, 0, stored.get(i, i));
    }
    for (int i = 0; stored.isComplex() && i < stored.rows; i++) {
      diagonal.set(i, 0, stored.get(i, i), stored.getImaginary(i, i));
    }
  }

  /** An element of a real X. */
  public double get(int i, int j) {
    double element = stored.get(i, j);
    for (int k = 0; k < pending; k++) {
      element += u.get(i, k) * w.get(j, k);
    }
    return element;
  }

  /** Sets {@code result} to an element of X, and returns it. */
  public Scalar get(int i, int j, Scalar result) {
    stored.get(i, j, result);
    for (int k = 0; k < pending; k++) {
      result.add(u.get(i, k, term).multiply(w.get(j, k), w.getImaginary(j, k)));
    }
    return result;
  }

  /** X ← X + α (X − 1) e_i e_iᵀ X for a real matrix, or for Xᵀ if it is {@code transposed}. */
  public void update(int site, double alpha, boolean transposed) {
    w.transposeRow(pending, stored, site);
    double element = diagonal.get(site, 0);
    for (int i = 0; i < stored.paddedRows; i += 4 * LANES) {
      catchUp(site, alpha, i);
    }
    for (int i = 0, fresh = u.at(0, pending), at = diagonal.at(0, 0);
        i < stored.paddedRows;
        i += LANES) {
      fromArray(SPECIES, u.data, fresh + i)
          .fma(fromArray(SPECIES, w.data, fresh + i), fromArray(SPECIES, diagonal.data, at + i))
          .intoArray(diagonal.data, at + i);
    }
    if (transposed) {
      w.add(site, pending, -1);
    } else {
      u.add(site, pending, -alpha);
    }
    diagonal.set(site, 0, element + alpha * element * (element - 1));
    advance();
  }

  /** Makes a solved update, whose indices count from {@code first}, of X or of Xᵀ. */
  public void update(BlockUpdate block, int first, boolean transposed) {
    int size = block.size();
    if (size > columns.columns) {
      columns = stored.sibling(stored.rows, size);
      rows = columns.copy();
    }
    for (int p = 0; p < size; p++) {
      columns.copyColumn(p, stored, 0, first + block.indices[p]);
      rows.transposeRow(p, stored, first + block.indices[p]);
    }
    catchUp(columns, u, w, block, first);
    catchUp(rows, w, u, block, first);
    for (int p = 0; p < size; p++) {
      (transposed ? rows : columns).add(first + block.indices[p], p, -1);
    }
    for (int q = 0; q < size; q++) {
      block.combine(columns, q, transposed, u, pending);
      w.copyColumn(pending, rows, 0, q);
      if (keepsDiagonal) {
        Columns.addProduct(diagonal, 0, u, pending, w, pending);
      }
      advance();
    }
  }

  /** Adds the pending updates to the columns (source U) or the rows (source W) of a block. */
  private void catchUp(Matrix target, Matrix source, Matrix other, BlockUpdate block, int first) {
    for (int p = 0; pending > 0 && p < block.size(); p += stored.isComplex() ? 1 : 2) {
      int q = Math.min(p + 1, block.size() - 1);
      for (int i = 0; i < stored.paddedRows; i += 4 * LANES) {
        if (stored.isComplex()) {
          catchUpComplex(target, p, source, other, first + block.indices[p], i);
        } else {
          catchUpPair(
              target.data,
              target.at(0, p),
              target.at(0, q),
              source,
              other.data,
              first + block.indices[p],
              first + block.indices[q],
              i);
        }
      }
    }
  }

  /** Four vectors of two real columns, which may be the same. */
  private void catchUpPair(
      double[] ys,
      int left,
      int right,
      Matrix source,
      double[] factors,
      int leftSite,
      int rightSite,
      int i0) {
    double[] xs = source.data;
    int last = source.paddedRows - LANES;
    int i1 = Math.min(i0 + LANES, last);
    int i2 = Math.min(i1 + LANES, last);
    int i3 = Math.min(i2 + LANES, last);
    DoubleVector left0 = fromArray(SPECIES, ys, left + i0);
    DoubleVector left1 = fromArray(SPECIES, ys, left + i1);
    DoubleVector left2 = fromArray(SPECIES, ys, left + i2);
    DoubleVector left3 = fromArray(SPECIES, ys, left + i3);
    DoubleVector right0 = fromArray(SPECIES, ys, right + i0);
    DoubleVector right1 = fromArray(SPECIES, ys, right + i1);
    DoubleVector right2 = fromArray(SPECIES, ys, right + i2);
    DoubleVector right3 = fromArray(SPECIES, ys, right + i3);
    for (int at = source.at(0, 0), end = source.at(0, pending); at < end; at += source.stride) {
      DoubleVector a = broadcast(SPECIES, factors[at + leftSite]);
      DoubleVector b = broadcast(SPECIES, factors[at + rightSite]);
      DoubleVector x = fromArray(SPECIES, xs, at + i0);
      left0 = x.fma(a, left0);
      right0 = x.fma(b, right0);
      x = fromArray(SPECIES, xs, at + i1);
      left1 = x.fma(a, left1);
      right1 = x.fma(b, right1);
      x = fromArray(SPECIES, xs, at + i2);
      left2 = x.fma(a, left2);
      right2 = x.fma(b, right2);
      x = fromArray(SPECIES, xs, at + i3);
      left3 = x.fma(a, left3);
      right3 = x.fma(b, right3);
    }
    EXACT.cast(left0).intoArray(ys, left + i0);
    EXACT.cast(left1).intoArray(ys, left + i1);
    EXACT.cast(left2).intoArray(ys, left + i2);
    EXACT.cast(left3).intoArray(ys, left + i3);
    EXACT.cast(right0).intoArray(ys, right + i0);
    EXACT.cast(right1).intoArray(ys, right + i1);
    EXACT.cast(right2).intoArray(ys, right + i2);
    EXACT.cast(right3).intoArray(ys, right + i3);
  }

  private void advance() {
    if (++pending == u.columns
        || (!keepsDiagonal && pending == BLOCK_DELAY && stored.rows <= 256)) {
      flush();
    }
  }

  /** Adds the pending updates to four vectors of the new column and row; at the edge, fewer. */
  private void catchUp(int site, double alpha, int i0) {
    double[] us = u.data;
    double[] ws = w.data;
    int fresh = u.at(0, pending);
    int last = stored.paddedRows - LANES;
    int i1 = Math.min(i0 + LANES, last);
    int i2 = Math.min(i1 + LANES, last);
    int i3 = Math.min(i2 + LANES, last);
    DoubleVector column0 = fromArray(SPECIES, stored.data, stored.at(i0, site));
    DoubleVector column1 = fromArray(SPECIES, stored.data, stored.at(i1, site));
    DoubleVector column2 = fromArray(SPECIES, stored.data, stored.at(i2, site));
    DoubleVector column3 = fromArray(SPECIES, stored.data, stored.at(i3, site));
    DoubleVector row0 = fromArray(SPECIES, ws, fresh + i0);
    DoubleVector row1 = fromArray(SPECIES, ws, fresh + i1);
    DoubleVector row2 = fromArray(SPECIES, ws, fresh + i2);
    DoubleVector row3 = fromArray(SPECIES, ws, fresh + i3);
    for (int at = u.at(0, 0); at < fresh; at += u.stride) {
      DoubleVector fromW = broadcast(SPECIES, ws[at + site]);
      DoubleVector fromU = broadcast(SPECIES, us[at + site]);
      column0 = fromArray(SPECIES, us, at + i0).fma(fromW, column0);
      column1 = fromArray(SPECIES, us, at + i1).fma(fromW, column1);
      column2 = fromArray(SPECIES, us, at + i2).fma(fromW, column2);
      column3 = fromArray(SPECIES, us, at + i3).fma(fromW, column3);
      row0 = fromArray(SPECIES, ws, at + i0).fma(fromU, row0);
      row1 = fromArray(SPECIES, ws, at + i1).fma(fromU, row1);
      row2 = fromArray(SPECIES, ws, at + i2).fma(fromU, row2);
      row3 = fromArray(SPECIES, ws, at + i3).fma(fromU, row3);
    }
    EXACT.cast(column0).mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i0);
    EXACT.cast(column1).mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i1);
    EXACT.cast(column2).mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i2);
    EXACT.cast(column3).mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i3);
    EXACT.cast(row0).intoArray(ws, fresh + i0);
    EXACT.cast(row1).intoArray(ws, fresh + i1);
    EXACT.cast(row2).intoArray(ws, fresh + i2);
    EXACT.cast(row3).intoArray(ws, fresh + i3);
  }

  /** Applies the delayed updates of a complex matrix to one of its lines, into one column. */
  private void catchUpComplex(
      Matrix target, int column, Matrix source, Matrix other, int site, int i0) {
    double[] ys = target.data;
    double[] xs = source.data;
    double[] factors = other.data;
    int part = target.imaginary;
    int fresh = target.at(0, column);
    int i1 = Math.min(i0 + LANES, part - LANES);
    int i2 = Math.min(i1 + LANES, part - LANES);
    int i3 = Math.min(i2 + LANES, part - LANES);
    DoubleVector re0 = fromArray(SPECIES, ys, fresh + i0);
    DoubleVector im0 = fromArray(SPECIES, ys, fresh + part + i0);
    DoubleVector re1 = fromArray(SPECIES, ys, fresh + i1);
    DoubleVector im1 = fromArray(SPECIES, ys, fresh + part + i1);
    DoubleVector re2 = fromArray(SPECIES, ys, fresh + i2);
    DoubleVector im2 = fromArray(SPECIES, ys, fresh + part + i2);
    DoubleVector re3 = fromArray(SPECIES, ys, fresh + i3);
    DoubleVector im3 = fromArray(SPECIES, ys, fresh + part + i3);
    for (int at = source.at(0, 0), end = source.at(0, pending); at < end; at += source.stride) {
      DoubleVector a = broadcast(SPECIES, factors[at + site]);
      DoubleVector b = broadcast(SPECIES, factors[at + part + site]);
      DoubleVector minusB = b.neg();
      DoubleVector x = fromArray(SPECIES, xs, at + i0);
      DoubleVector y = fromArray(SPECIES, xs, at + part + i0);
      re0 = y.fma(minusB, x.fma(a, re0));
      im0 = x.fma(b, y.fma(a, im0));
      x = fromArray(SPECIES, xs, at + i1);
      y = fromArray(SPECIES, xs, at + part + i1);
      re1 = y.fma(minusB, x.fma(a, re1));
      im1 = x.fma(b, y.fma(a, im1));
      x = fromArray(SPECIES, xs, at + i2);
      y = fromArray(SPECIES, xs, at + part + i2);
      re2 = y.fma(minusB, x.fma(a, re2));
      im2 = x.fma(b, y.fma(a, im2));
      x = fromArray(SPECIES, xs, at + i3);
      y = fromArray(SPECIES, xs, at + part + i3);
      re3 = y.fma(minusB, x.fma(a, re3));
      im3 = x.fma(b, y.fma(a, im3));
    }
    EXACT.cast(re0).intoArray(ys, fresh + i0);
    EXACT.cast(im0).intoArray(ys, fresh + part + i0);
    EXACT.cast(re1).intoArray(ys, fresh + i1);
    EXACT.cast(im1).intoArray(ys, fresh + part + i1);
    EXACT.cast(re2).intoArray(ys, fresh + i2);
    EXACT.cast(im2).intoArray(ys, fresh + part + i2);
    EXACT.cast(re3).intoArray(ys, fresh + i3);
    EXACT.cast(im3).intoArray(ys, fresh + part + i3);
  }

  /** X₀ ← X₀ + U Wᵀ. */
  public void flush() {
    if (pending > 0) {
      Gemm.addProduct(
          u.view().columns(0, pending), w.view().columns(0, pending).transposed(), stored.view());
      pending = 0;
    }
  }
}
