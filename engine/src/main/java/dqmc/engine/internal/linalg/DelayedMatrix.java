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
  /** X₀. */
  public final Matrix stored;

  /** That of X, as a column, from {@link #begin} until {@link #flush}. */
  public final Matrix diagonal;

  private final Matrix u;
  private final Matrix w;
  private final Scalar before = new Scalar();
  private final Scalar term = new Scalar();
  private int pending;

  public DelayedMatrix(int size, boolean isComplex) {
    stored = new Matrix(size, size, isComplex);
    // A longer delay makes the product more efficient, and each update slower.
    int delay = (size <= 100 ? 16 : 32) * (isComplex ? 3 : 4) / 4;
    u = stored.sibling(size, delay);
    w = u.copy();
    diagonal = stored.sibling(size, 1);
  }

  public void begin() {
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

  /**
   * X ← X + α (X − 1) e_i e_iᵀ X for a real matrix, or the same for Xᵀ if it is {@code transposed}.
   */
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

  /** The same for a complex one. */
  public void update(int site, Scalar alpha, boolean transposed) {

    w.transposeRow(pending, stored, site);
    u.copyColumn(pending, stored, 0, site);
    diagonal.get(site, 0, before);
    for (int i = 0; i < stored.paddedRows; i += 4 * LANES) {
      catchUpComplex(u, w, site, i);
      catchUpComplex(w, u, site, i);
    }
    Columns.scale(u, pending, alpha.re, alpha.im);
    Columns.addProduct(diagonal, 0, u, pending, w, pending);
    if (transposed) {
      w.add(site, pending, -1);
    } else {
      u.add(site, pending, -alpha.re, -alpha.im);
    }
    term.set(before).add(-1, 0).multiply(before).multiply(alpha).add(before);
    diagonal.set(site, 0, term.re, term.im);
    advance();
  }

  private void advance() {
    if (++pending == u.columns) {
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

  /** The same for a complex matrix, into the fresh column of U or of W. */
  private void catchUpComplex(Matrix target, Matrix other, int site, int i0) {
    double[] xs = target.data;
    double[] factors = other.data;
    int part = target.imaginary;
    int fresh = target.at(0, pending);
    int i1 = Math.min(i0 + LANES, part - LANES);
    int i2 = Math.min(i1 + LANES, part - LANES);
    int i3 = Math.min(i2 + LANES, part - LANES);
    DoubleVector re0 = fromArray(SPECIES, xs, fresh + i0);
    DoubleVector im0 = fromArray(SPECIES, xs, fresh + part + i0);
    DoubleVector re1 = fromArray(SPECIES, xs, fresh + i1);
    DoubleVector im1 = fromArray(SPECIES, xs, fresh + part + i1);
    DoubleVector re2 = fromArray(SPECIES, xs, fresh + i2);
    DoubleVector im2 = fromArray(SPECIES, xs, fresh + part + i2);
    DoubleVector re3 = fromArray(SPECIES, xs, fresh + i3);
    DoubleVector im3 = fromArray(SPECIES, xs, fresh + part + i3);
    for (int at = target.at(0, 0); at < fresh; at += target.stride) {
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
    EXACT.cast(re0).intoArray(xs, fresh + i0);
    EXACT.cast(im0).intoArray(xs, fresh + part + i0);
    EXACT.cast(re1).intoArray(xs, fresh + i1);
    EXACT.cast(im1).intoArray(xs, fresh + part + i1);
    EXACT.cast(re2).intoArray(xs, fresh + i2);
    EXACT.cast(im2).intoArray(xs, fresh + part + i2);
    EXACT.cast(re3).intoArray(xs, fresh + i3);
    EXACT.cast(im3).intoArray(xs, fresh + part + i3);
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
