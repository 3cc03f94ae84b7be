package dqmc.engine.internal.reweighted;

import dqmc.engine.internal.measure.Meter;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.method.FermionSampler;
import dqmc.engine.internal.method.Method;
import dqmc.engine.internal.path.Footprint;
import dqmc.engine.internal.support.Feature;
import dqmc.engine.internal.support.Support;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;

/** Samples the fields by the magnitude of their weight, and counts its sign in every average. */
public record Reweighted() implements Method<FermionSampler> {
  public static final Support SUPPORT =
      new Support(
          "reweighting",
          Set.of(
              Feature.U,
              Feature.SITE_ENERGY,
              Feature.ZEEMAN,
              Feature.V,
              Feature.PHONONS,
              Feature.LOCAL_SPINS,
              Feature.FLAVORS,
              Feature.ADDED_TERMS,
              Feature.OFF_DIAGONAL_FIELDS,
              Feature.COMPLEX_HOPPING,
              Feature.IMAGINARY_FIELD,
              Feature.SPIN_CHANNEL,
              Feature.GAUSSIAN_FIELD,
              Feature.GLOBAL_MOVES,
              Feature.SPACE_TIME,
              Feature.INTEGRALS,
              Feature.THERMAL_OBSERVABLES,
              Feature.TEMPERATURE,
              Feature.GROUND_STATE,
              Feature.FILLING));

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public FermionSampler sampler(Setup setup, UniformRandomProvider random) {
    return new ReweightedSampler(setup, random);
  }

  @Override
  public double bytes(Setup setup) {
    Footprint path = Footprint.of(setup);
    return path.bytes() + path.matrix() * Meter.matrices(setup);
  }
}
