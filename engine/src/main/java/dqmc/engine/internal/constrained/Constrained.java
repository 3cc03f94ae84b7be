package dqmc.engine.internal.constrained;

import dqmc.engine.internal.measure.Meter;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.method.FermionSampler;
import dqmc.engine.internal.method.Method;
import dqmc.engine.internal.path.Footprint;
import dqmc.engine.internal.support.Feature;
import dqmc.engine.internal.support.Support;
import dqmc.engine.model.Algorithm;
import org.apache.commons.rng.UniformRandomProvider;

/** Grows a population of paths, and drops those whose weight would turn negative. */
public record Constrained(Algorithm.ConstrainedPath settings) implements Method<FermionSampler> {
  public static final Support SUPPORT =
      Support.of("constrainedPath", Feature.U)
          .and(Feature.SITE_ENERGY, Feature.ZEEMAN)
          .and(Feature.SPIN_CHANNEL)
          .and(Feature.UNEQUAL_TIMES, Feature.INTEGRALS, Feature.THERMAL_OBSERVABLES)
          .and(Feature.TEMPERATURE, Feature.FILLING, Feature.CONSTRAINED_PATH)
          .and(Feature.CORRECTED_STEP);

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public FermionSampler sampler(Setup setup, UniformRandomProvider random) {
    return new ConstrainedPathSampler(setup, settings, random);
  }

  /**
   * A walker and its offspring each have fields, and a product and a G for both spins. The trial
   * path has a stack.
   */
  @Override
  public double bytes(Setup setup) {
    Footprint path = Footprint.of(setup);
    double walker =
        6 * path.matrix() + (double) Double.BYTES * setup.time.slices() * setup.model.sites();
    return 4 * path.bytes()
        + path.matrix() * Meter.matrices(setup)
        + 2 * settings.walkers() * walker;
  }
}
