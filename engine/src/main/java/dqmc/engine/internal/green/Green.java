package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.DelayedMatrix;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.function.Consumer;

/**
 * The equal-time Green's function of one spin, with delayed updates.
 *
 * <p>Products act from the right only, so a wrap needs a transposition. It is not undone: the
 * stored matrix is G and Gᵀ in turn.
 */
public final class Green {
  private final DelayedMatrix delayed;
  private final Matrix stored;
  private final Matrix scratch;
  private final Scalar first = new Scalar();
  private final Scalar second = new Scalar();
  private boolean transposed;

  /** The square {@code scratch} sets the size and the kind, and may be shared within a chain. */
  public Green(Matrix scratch) {
    this.scratch = scratch;
    delayed = new DelayedMatrix(scratch.rows, scratch.isComplex());
    stored = delayed.stored;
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

  /** G ← L G R. */
  public void conjugate(Diagonal left, Diagonal right) {
    Columns.scale(transposed ? right : left, stored, transposed ? left : right);
  }

  /** G ← L G R. */
  public void conjugate(Exponential left, Exponential right) {
    (transposed ? left.transposed() : right).apply(stored, scratch);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? left.transposed() : right).apply(stored, scratch);
  }

  /** G ← A G A⁻¹, given what takes X to X Aᵀ and to X A⁻¹. */
  public void conjugate(Consumer<Matrix> timesTransposed, Consumer<Matrix> timesInverse) {
    (transposed ? timesTransposed : timesInverse).accept(stored);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? timesTransposed : timesInverse).accept(stored);
  }

  /** Sets {@code result} to g_ij, and returns it. No updates may be pending. */
  public Scalar get(int i, int j, Scalar result) {
    return transposed ? stored.get(j, i, result) : stored.get(i, j, result);
  }

  /** The real part of Σ (1 − g_ii) over the first sites. No updates may be pending. */
  public double electrons(int sites) {
    double sum = sites;
    for (int i = 0; i < sites; i++) {
      sum -= stored.get(i, i);
    }
    return sum;
  }

  /** Starts a series of updates, which {@link #flush} ends. */
  public void beginUpdates() {
    delayed.begin();
  }

  /** The real part of g_ii, pending updates included. */
  public double diagonal(int site) {
    return delayed.diagonal.get(site, 0);
  }

  /**
   * The ratio of determinants when site i is rescaled by f, from a column of the g_ii: R = 1 + (f −
   * 1)(1 − g_ii).
   */
  public static Scalar ratio(Matrix diagonal, int site, Scalar factor, Scalar result) {
    return result
        .set(factor.re - 1, factor.im)
        .multiply(1 - diagonal.get(site, 0), -diagonal.getImaginary(site, 0))
        .add(1, 0);
  }

  public Scalar ratio(int site, Scalar factor, Scalar result) {
    return ratio(delayed.diagonal, site, factor, result);
  }

  /** The same for a real G. */
  public static double ratio(Matrix diagonal, int site, double factor) {
    return 1 + (factor - 1) * (1 - diagonal.get(site, 0));
  }

  public double ratio(int site, double factor) {
    return ratio(delayed.diagonal, site, factor);
  }

  /** For two sites: R = R_i R_j − (f_i − 1)(f_j − 1) g_ij g_ji. */
  public void ratio(int i, Scalar factorI, int j, Scalar factorJ, Scalar result) {
    if (!stored.isComplex()) {
      result.set(
          ratio(i, factorI.re) * ratio(j, factorJ.re)
              - (factorI.re - 1) * (factorJ.re - 1) * delayed.get(i, j) * delayed.get(j, i),
          0);
      return;
    }
    delayed
        .get(i, j, result)
        .multiply(delayed.get(j, i, first))
        .multiply(1 - factorI.re, -factorI.im)
        .multiply(factorJ.re - 1, factorJ.im);
    result.add(ratio(i, factorI, first).multiply(ratio(j, factorJ, second)));
  }

  /** Two sites, the one with the larger ratio first: the other's alone may be near zero. */
  public void rescale(int i, Scalar factorI, int j, Scalar factorJ) {
    boolean inOrder = ratio(i, factorI, first).abs() >= ratio(j, factorJ, second).abs();
    rescale(inOrder ? i : j, inOrder ? factorI : factorJ);
    rescale(inOrder ? j : i, inOrder ? factorJ : factorI);
  }

  /** G ← G + α (G − 1) e_i e_iᵀ G, with α = (f − 1)/R. */
  public void rescale(int site, Scalar factor) {
    if (!stored.isComplex()) {
      rescale(site, factor.re);
      return;
    }
    delayed.update(
        site, ratio(site, factor, first).invert().multiply(factor.re - 1, factor.im), transposed);
  }

  /** The same for a real G. */
  public void rescale(int site, double factor) {
    delayed.update(site, (factor - 1) / ratio(site, factor), transposed);
  }

  public void flush() {
    delayed.flush();
  }
}
