package dqmc.engine.internal.green;

import static dqmc.engine.internal.linalg.Simd.LANES;
import static dqmc.engine.internal.linalg.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import java.util.function.Consumer;
import jdk.incubator.vector.DoubleVector;

/**
 * The equal-time Green's function of one spin, with delayed updates: G = G₀ + U Wᵀ, where each
 * accepted move adds a column to U and W, and one matrix product folds many of them into G₀.
 *
 * <p>Products act from the right only, so a wrap needs a transposition. It is not undone: the
 * stored matrix is G and Gᵀ in turn.
 */
public final class Green {
  private final Matrix stored;
  private final Matrix scratch;
  private final Matrix u;
  private final Matrix w;
  private final double[] diagonal;
  private boolean transposed;
  private int pending;

  /** The square {@code scratch} sets the size, and may be shared within a chain. */
  public Green(Matrix scratch) {
    int size = scratch.rows;
    this.scratch = scratch;
    stored = new Matrix(size, size);
    // A longer delay makes the product more efficient, and each update slower.
    int delay = size <= 100 ? 16 : 32;
    u = new Matrix(size, delay);
    w = new Matrix(size, delay);
    diagonal = new double[stored.paddedRows];
  }

  /** G itself, to read or to overwrite. No updates may be pending. */
  public Matrix matrix() {
    if (transposed) {
      stored.transpose(scratch);
      transposed = false;
    }
    return stored;
  }

  /** The storage of G, to be overwritten whole. */
  public Matrix replace() {
    transposed = false;
    return stored;
  }

  /** G ← L G R for diagonal matrices. */
  public void conjugate(double[] left, double[] right) {
    stored.scaleBothSides(transposed ? right : left, transposed ? left : right);
  }

  /** G ← L G R for symmetric matrices. */
  public void conjugate(Exponential left, Exponential right) {
    (transposed ? left : right).apply(stored, scratch);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? left : right).apply(stored, scratch);
  }

  /** G ← A G A⁻¹, given what takes X to X Aᵀ and to X A⁻¹. */
  public void conjugate(Consumer<Matrix> timesTransposed, Consumer<Matrix> timesInverse) {
    (transposed ? timesTransposed : timesInverse).accept(stored);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? timesTransposed : timesInverse).accept(stored);
  }

  /** g_ij. No updates may be pending. */
  public double get(int i, int j) {
    return transposed ? stored.get(j, i) : stored.get(i, j);
  }

  /** Σ (1 − g_ii) over the first sites. No updates may be pending. */
  public double electrons(int sites) {
    double sum = sites;
    for (int i = 0; i < sites; i++) {
      sum -= stored.get(i, i);
    }
    return sum;
  }

  /** Starts a series of updates, which {@link #flush} ends. */
  public void beginUpdates() {
    for (int i = 0; i < stored.rows; i++) {
      diagonal[i] = stored.get(i, i);
    }
  }

  /** Ratio of determinants when site i is rescaled by 1 + γ: R = 1 + γ (1 − g_ii). */
  public static double ratio(double diagonalElement, double gamma) {
    return 1 + gamma * (1 - diagonalElement);
  }

  /** g_ii, pending updates included. */
  public double diagonal(int site) {
    return diagonal[site];
  }

  public double ratio(int site, double gamma) {
    return ratio(diagonal[site], gamma);
  }

  /** For two sites: R = R_i R_j − γ_i γ_j g_ij g_ji. */
  public double ratio(int i, double gammaI, int j, double gammaJ) {
    return ratio(i, gammaI) * ratio(j, gammaJ)
        - gammaI * gammaJ * storedElement(i, j) * storedElement(j, i);
  }

  private double storedElement(int i, int j) {
    double element = stored.get(i, j);
    for (int k = 0; k < pending; k++) {
      element += u.get(i, k) * w.get(j, k);
    }
    return element;
  }

  /** Two sites, the one with the larger ratio first: the other's alone may be near zero. */
  public void rescale(int i, double gammaI, int j, double gammaJ) {
    boolean inOrder = Math.abs(ratio(i, gammaI)) >= Math.abs(ratio(j, gammaJ));
    rescale(inOrder ? i : j, inOrder ? gammaI : gammaJ);
    rescale(inOrder ? j : i, inOrder ? gammaJ : gammaI);
  }

  /** G ← G + α (G − 1) e_i e_iᵀ G, with α = γ/R. */
  public void rescale(int site, double gamma) {
    double alpha = gamma / ratio(site, gamma);
    double[] us = u.data;
    double[] ws = w.data;
    int fresh = u.at(0, pending);
    stored.readRow(site, ws, fresh);
    double before = diagonal[site];

    for (int i = 0; i < stored.paddedRows; i += 4 * LANES) {
      catchUp(site, alpha, i);
    }
    for (int i = 0; i < stored.paddedRows; i += LANES) {
      fromArray(SPECIES, us, fresh + i)
          .fma(fromArray(SPECIES, ws, fresh + i), fromArray(SPECIES, diagonal, i))
          .intoArray(diagonal, i);
    }
    if (transposed) {
      ws[fresh + site] -= 1;
    } else {
      us[fresh + site] -= alpha;
    }
    diagonal[site] = before + alpha * before * (before - 1);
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
    column0.mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i0);
    column1.mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i1);
    column2.mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i2);
    column3.mul(broadcast(SPECIES, alpha)).intoArray(us, fresh + i3);
    row0.intoArray(ws, fresh + i0);
    row1.intoArray(ws, fresh + i1);
    row2.intoArray(ws, fresh + i2);
    row3.intoArray(ws, fresh + i3);
  }

  /** G₀ ← G₀ + U Wᵀ. */
  public void flush() {
    if (pending > 0) {
      Gemm.addProduct(
          u.view().columns(0, pending), w.view().columns(0, pending).transposed(), stored.view());
      pending = 0;
    }
  }
}
