package dqmc.engine.internal.chain;

import dqmc.engine.Statistics;
import org.jspecify.annotations.Nullable;

/** A Markov chain of some model, apart from its random stream and its bins. */
public interface Sampler {
  /** Makes one sweep, and overwrites {@code sample} with its measurements unless that is null. */
  void sweep(double @Nullable [] sample);

  Statistics statistics();

  /** Where its measured sweeps put their pictures, if they take any. */
  default @Nullable Album album() {
    return null;
  }

  /** Writes all that later sweeps depend on. */
  void save(StateWriter out);

  void restore(StateReader in);
}
