package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Matrix;

/**
 * A Hermitian matrix e^{sK} that multiplies from the right, the side that vectorizes. It belongs to
 * one chain.
 */
public interface Exponential {
  /**
   * X ← X e^{sK}.
   *
   * @param scratch of the shape of X; overwritten
   */
  void apply(Matrix x, Matrix scratch);

  /** The transpose, which is also the conjugate. A complex one makes it when it is first asked. */
  default Exponential transposed() {
    return this;
  }
}
