package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.linalg.Window;
import java.util.function.BiConsumer;

/**
 * The equal-time Green's function of one spin, as a sweep over single sites carries it. The moves
 * are made in a {@link Window}, and enter the whole when that moves on.
 */
public abstract sealed class SiteGreen permits Green, ThinGreen {
  final Window window;
  private final Scalar delta = new Scalar();
  private final Scalar alpha = new Scalar();

  SiteGreen(Matrix windowBlock) {
    window = new Window(windowBlock);
  }

  /** G itself. No updates may be pending. */
  public abstract Matrix matrix();

  /** The real part of Σ (1 − g_ii) over the first sites. No updates may be pending. */
  public final double electrons(int sites) {
    Matrix g = matrix();
    double sum = sites;
    for (int i = 0; i < sites; i++) {
      sum -= g.get(i, i);
    }
    return sum;
  }

  /** G ← L G R, where R is the inverse of L. */
  public abstract void conjugate(Diagonal left, Diagonal right);

  /** G ← L G R, for two exponentials of the hopping. */
  public abstract void conjugate(Exponential left, Exponential right);

  /** G ← A G A⁻¹, given what takes X to X Aᵀ and to X A⁻¹ with the help of a scratch matrix. */
  public abstract void transform(
      BiConsumer<Matrix, Matrix> timesTransposed, BiConsumer<Matrix, Matrix> timesInverse);

  /** Starts a series of updates, which {@link #flush} ends. Single sites need a diagonal stage. */
  public void beginUpdates(boolean isDiagonal) {}

  /** Sets the order in which the next moves come. None may be pending. */
  public final void setDescending(boolean descends) {
    window.descends = descends;
  }

  /** Opens the window at a site, and fills it. */
  abstract void fill(int site);

  /** Adds the window's moves to the whole. */
  abstract void fold();

  public void flush() {
    if (window.count > 0) {
      window.sort();
      fold();
    }
    window.close();
  }

  private void reach(int site) {
    if (!window.takes(site)) {
      flush();
      fill(site);
    }
  }

  /** The ratio of determinants when site i is rescaled by f: R = 1 + (f − 1)(1 − g_ii). */
  public final Scalar ratio(int site, Scalar factor, Scalar result) {
    reach(site);
    return result
        .set(factor.re - 1, factor.im)
        .multiply(1 - window.diagonal(site), -window.imaginaryDiagonal(site))
        .add(1, 0);
  }

  /**
   * For a real G, the ratio of determinants when a site is rescaled by f: R = 1 + (f − 1)(1 −
   * g_ii).
   */
  public final double ratio(int site, double factor) {
    reach(site);
    return 1 + (factor - 1) * (1 - window.diagonal(site));
  }

  /** G ← G + α (G − 1) e_i e_iᵀ G, with α = (f − 1)/R. */
  public final void rescale(int site, Scalar factor) {
    delta.set(factor.re - 1, factor.im);
    window.update(site, delta, ratio(site, factor, alpha).invert().multiply(delta));
  }

  /** Updates a real G for a site that is rescaled by this factor. */
  public final void rescale(int site, double factor) {
    window.update(site, factor - 1, (factor - 1) / ratio(site, factor));
  }
}
