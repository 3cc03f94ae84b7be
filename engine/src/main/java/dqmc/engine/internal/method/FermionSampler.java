package dqmc.engine.internal.method;

import dqmc.engine.internal.chain.Sampler;

/** A sampler whose μ can be tuned. */
public interface FermionSampler extends Sampler {
  /** Only for a sampler whose model was not particle-hole symmetric. */
  void setMu(double mu);

  /** Whether the next sweep would follow a new μ. */
  default boolean followsMu() {
    return true;
  }
}
