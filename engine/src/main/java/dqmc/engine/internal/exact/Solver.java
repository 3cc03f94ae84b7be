package dqmc.engine.internal.exact;

import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.Region;
import java.util.function.ObjDoubleConsumer;

/**
 * Evaluates quantities in a diagonalized model. The values are the real parts followed by the
 * imaginary ones.
 */
public interface Solver {
  double[] equalTime(Quantity quantity);

  /** The values for each τ. */
  double[][] displaced(Quantity quantity, double[] taus);

  /** Tr ρ² of a region. */
  double purity(Region region);

  /** Gives each state of occupations, as the bits of flavor after flavor, with its probability. */
  void occupations(ObjDoubleConsumer<Integer> sink);

  /** A bound on the rate at which a correlation can decay in τ. */
  double energyRange();
}
