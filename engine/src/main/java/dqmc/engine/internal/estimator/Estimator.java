package dqmc.engine.internal.estimator;

/**
 * Evaluates a quantity for one field configuration. It belongs to one chain and does not allocate.
 */
@FunctionalInterface
public interface Estimator {
  /** Adds the values to {@code out}. */
  void add(Contractions contractions, double[] out);
}
