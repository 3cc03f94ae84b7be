package dqmc.engine.internal.ensemble;

import dqmc.engine.internal.support.Feature;
import dqmc.engine.internal.support.Support;
import dqmc.engine.model.FermionModel;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;

/** The trace of e^{−βH} over the states with fixed numbers of electrons. */
public record Canonical(FermionModel model, FermionModel.Numbers numbers) implements Ensemble {
  public static final Support SUPPORT =
      Support.of("canonical", Feature.U, Feature.SITE_ENERGY, Feature.ZEEMAN, Feature.ADDED_TERMS)
          .and(Feature.COMPLEX_HOPPING, Feature.IMAGINARY_FIELD, Feature.SPIN_CHANNEL)
          .and(Feature.UNEQUAL_TIMES, Feature.INTEGRALS, Feature.THERMAL_OBSERVABLES)
          .and(Feature.GLOBAL_MOVES, Feature.CORRECTED_STEP, Feature.SNAPSHOTS);

  @Override
  public Feature feature() {
    return Feature.CANONICAL;
  }

  @Override
  public Support support() {
    return SUPPORT;
  }

  /** At a fixed charge μ only scales the weight, so it may be the symmetric one. */
  @Override
  public double mu() {
    return model.hamiltonian().center();
  }

  @Override
  public double density(double beta, int digits) {
    return numbers.electrons() / (double) model.sites();
  }

  /** Where only the charge is fixed, some way to share it between the spins must pass. */
  @Override
  public boolean allows(Predicate<FermionModel.Electrons> test) {
    int all = numbers.electrons();
    return numbers.up().isPresent()
        ? test.test(
            new FermionModel.Electrons(numbers.up().getAsInt(), all - numbers.up().getAsInt()))
        : test.test(new FermionModel.Electrons(all / 2, all - all / 2));
  }

  @Override
  public boolean holds(List<Integer> electrons) {
    return numbers.up().isPresent()
        ? electrons.equals(numbers.counts())
        : electrons.stream().mapToInt(n -> n).sum() == numbers.electrons();
  }

  /** The place among the numbers' counts of the one to which a sector adds. */
  public int group(int sector) {
    return numbers.up().isPresent() ? sector : 0;
  }

  @Override
  public DoubleUnaryOperator propagator(
      double[] levels, int sector, double beta, double tau, boolean isHole) {
    throw SUPPORT.refusal("Wick's theorem, since the occupations of its levels are correlated");
  }
}
