package dqmc.engine;

import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.sweep.ReplicaSampler;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.Algorithm;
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
    FermionSimulation.refuseIf(
        single.model().potential().has(Term.Vibration.class), "renyiEntropy", "phonons");
    FermionSimulation.refuseIf(
        single.algorithm().constrainedPath().isPresent(), "renyiEntropy", "constrainedPath");
    FermionSimulation.refuseIf(
        single.algorithm().stabilization() == Algorithm.Stabilization.SPACE_TIME,
        "renyiEntropy",
        "stabilization = spaceTime");
  }

  /** The column of the numerator. The signs enter at the two ends of the series. */
  public int numerator() {
    return step == steps - 1 ? ReplicaSampler.SIGNED_ABOVE : ReplicaSampler.ABOVE;
  }

  public int denominator() {
    return step == 0 ? ReplicaSampler.SIGNED_BELOW : ReplicaSampler.BELOW;
  }

  @Override
  public int width() {
    return ReplicaSampler.WIDTH;
  }

  /** Each of the two replicas has two sets of Green's functions. */
  @Override
  public double memory() {
    return 4 * single.memory();
  }

  @Override
  public Sampler sampler(UniformRandomProvider random) {
    return new ReplicaSampler(single.plan(), region.rows(single.model()), step, steps, random);
  }
}
