package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.linalg.BlockUpdate;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.DelayedMatrix;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.function.BiConsumer;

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

  private boolean transposed;
  private boolean hasDiagonal;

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

  /** G ← A G A⁻¹, given what takes X to X Aᵀ and to X A⁻¹ with the help of a scratch matrix. */
  public void transform(
      BiConsumer<Matrix, Matrix> timesTransposed, BiConsumer<Matrix, Matrix> timesInverse) {
    (transposed ? timesTransposed : timesInverse).accept(stored, scratch);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? timesTransposed : timesInverse).accept(stored, scratch);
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

  /**
   * Starts a series of updates, which {@link #flush} ends. Single sites can follow only in a
   * diagonal stage.
   */
  public void beginUpdates(boolean isDiagonal) {
    hasDiagonal = isDiagonal;
    delayed.begin(isDiagonal);
  }

  /** The ratio of determinants when site i is rescaled by f: R = 1 + (f − 1)(1 − g_ii). */
  public Scalar ratio(int site, Scalar factor, Scalar result) {
    return result
        .set(factor.re - 1, factor.im)
        .multiply(1 - delayed.diagonal.get(site, 0), -delayed.diagonal.getImaginary(site, 0))
        .add(1, 0);
  }

  /** The same for a real G. */
  public double ratio(int site, double factor) {
    return 1 + (factor - 1) * (1 - delayed.diagonal.get(site, 0));
  }

  /**
   * Gives a block its elements, pending updates included. Its indices count from {@code offset}.
   */
  public void load(BlockUpdate block, int offset) {
    block.green.size = block.size();
    for (int p = 0; p < block.size(); p++) {
      for (int q = 0; q < block.size(); q++) {
        int i = offset + block.indices[transposed ? q : p];
        int j = offset + block.indices[transposed ? p : q];
        if (i == j && hasDiagonal) {
          delayed.diagonal.get(i, 0, first);
        } else if (stored.isComplex()) {
          delayed.get(i, j, first);
        } else {
          first.set(delayed.get(i, j), 0);
        }
        block.green.set(p, q, first);
      }
    }
  }

  /** Makes the update of a block that was loaded and solved. */
  public void update(BlockUpdate block, int offset) {
    if (!hasDiagonal || block.size() != 2 || stored.isComplex()) {
      delayed.update(block, offset, transposed);
      return;
    }
    // Two sites in turn are faster. The one with the larger ratio goes first: the other's alone may
    // be near zero.
    double[] delta = block.delta.re;
    int leader =
        Math.abs(ratio(offset + block.indices[0], 1 + delta[0]))
                >= Math.abs(ratio(offset + block.indices[1], 1 + delta[3]))
            ? 0
            : 1;
    rescale(offset + block.indices[leader], 1 + delta[3 * leader]);
    rescale(offset + block.indices[1 - leader], 1 + delta[3 - 3 * leader]);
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
