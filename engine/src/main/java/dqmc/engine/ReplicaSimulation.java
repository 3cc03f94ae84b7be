package dqmc.engine;

import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.method.Combinations;
import dqmc.engine.internal.renyi.Renyi;
import dqmc.engine.internal.renyi.RenyiSampler;
import dqmc.engine.observable.Region;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * One step toward Tr ρ² of a region, which is the product over all steps of the quotient of two
 * columns (Da Liao, arXiv:2307.10602). The plain estimator g varies exponentially with the region.
 * A step samples two replicas with a power of |g| in their weight, and measures only a root of it.
 *
 * @param single the simulation of one replica, whose probes play no part
 * @param step from 0
 */
public record ReplicaSimulation(FermionSimulation single, Region region, int step, int steps)
    implements Simulation {
  /** With one step, the variance would be infinite. */
  public static final int FEWEST_STEPS = 2;

  public ReplicaSimulation {
    region.within(single.model());
    if (steps < FEWEST_STEPS || step < 0 || step >= steps) {
      throw new IllegalArgumentException(
          "renyiEntropy needs %d or more steps, and has no step %d of %d"
              .formatted(FEWEST_STEPS, step, steps));
    }
    Combinations.check(single.setup(), new Renyi(region, step, steps));
  }

  /** The column of the numerator. The signs enter at the two ends of the series. */
  public int numerator() {
    return step == steps - 1 ? RenyiSampler.SIGNED_ABOVE : RenyiSampler.ABOVE;
  }

  public int denominator() {
    return step == 0 ? RenyiSampler.SIGNED_BELOW : RenyiSampler.BELOW;
  }

  @Override
  public int width() {
    return RenyiSampler.WIDTH;
  }

  @Override
  public double memory() {
    return new Renyi(region, step, steps).bytes(single.setup());
  }

  @Override
  public Sampler sampler(UniformRandomProvider random) {
    return new Renyi(region, step, steps).sampler(single.setup(), random);
  }
}
