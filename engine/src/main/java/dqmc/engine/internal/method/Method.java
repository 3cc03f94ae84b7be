package dqmc.engine.internal.method;

import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.support.Support;
import org.apache.commons.rng.UniformRandomProvider;

/** A way to sample the fields. */
public interface Method<S extends Sampler> {
  Support support();

  S sampler(Setup setup, UniformRandomProvider random);

  /** The bytes that one {@link #sampler} allocates. */
  double bytes(Setup setup);
}
