package dqmc.engine.internal.walk;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.measure.Meter;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.method.FermionSampler;
import dqmc.engine.internal.method.Method;
import dqmc.engine.internal.support.Feature;
import dqmc.engine.internal.support.Support;
import dqmc.engine.model.FermionModel;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The constrained path in a ground state.
 *
 * @param trial a sum of determinants; empty for the state of the free electrons
 */
public record Walk(List<Slater> trial) implements Method<FermionSampler> {
  public static final Support SUPPORT =
      Support.of("constrainedPath with groundState", Feature.U, Feature.SITE_ENERGY, Feature.V)
          .and(Feature.ADDED_TERMS, Feature.COMPLEX_HOPPING, Feature.SPIN_CHANNEL)
          .and(Feature.CORRECTED_STEP, Feature.GROUND_STATE, Feature.CONSTRAINED_PATH);

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public FermionSampler sampler(Setup setup, UniformRandomProvider random) {
    List<Slater> state = trial.isEmpty() ? List.of(TrialSearch.free(setup.model)) : trial;
    return new WalkSampler(setup, state, canExchangeSpins(setup.model), random);
  }

  /** Whether exchanging the orbitals of the two spins is a symmetry. */
  static boolean canExchangeSpins(FermionModel model) {
    return model.layout().sectors() == 2
        && model.electronsIn(0) == model.electronsIn(1)
        && model.hamiltonian().isIsotropic();
  }

  /**
   * A walker stands in the population, as an ancestor, in a release, and twice in a checkpoint.
   * Offspring share their trails, so about a tenth of those is kept.
   */
  @Override
  public double bytes(Setup setup) {
    FermionModel model = setup.model;
    double row = Double.BYTES * (model.isComplex() ? 2.0 : 1.0) * model.layout().size();
    double state =
        row * Slater.zero(model).sectors().stream().mapToInt(x -> Matrix.padded(x.columns)).sum();
    double trail = 0.1 * Double.BYTES * model.sites() * setup.time.slices();
    int walkers = setup.algorithm.constrainedPath().orElseThrow().walkers();
    return walkers * (5 * state + trail)
        + 20 * state
        + row * model.layout().size() * Meter.matrices(setup);
  }
}
