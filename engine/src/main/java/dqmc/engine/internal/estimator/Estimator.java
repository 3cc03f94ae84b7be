package dqmc.engine.internal.estimator;

/** Evaluates a quantity for one configuration. It belongs to one chain and does not allocate. */
@FunctionalInterface
public interface Estimator {
  /**
   * Adds the real parts of the values to {@code out}, and after them the imaginary parts if the
   * contractions or the quantity are complex.
   */
  void add(Contractions contractions, double[] out);
}
