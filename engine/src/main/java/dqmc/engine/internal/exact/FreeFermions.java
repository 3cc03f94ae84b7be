package dqmc.engine.internal.exact;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.estimator.Estimator;
import dqmc.engine.internal.estimator.Estimators;
import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.hopping.MeanField;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model without interaction: Fermi functions of its single-particle levels, and Wick's theorem.
 */
public final class FreeFermions implements Solver {
  private final FermionModel model;
  private final double beta;

  /** For each spin. */
  private final HermitianEigen[] levels = new HermitianEigen[2];

  /** With {@code hopping}, the levels are those of the split e^{−ΔτK/2} e^{−Δτε} e^{−ΔτK/2}. */
  public FreeFermions(FermionModel model, TimeGrid time, @Nullable List<Hopping> hopping) {
    this.model = model;
    beta = time.beta();
    for (int spin = 0; spin < 2; spin++) {
      levels[spin] =
          spin == 1 && model.kinetic().hasLikeSpins()
              ? levels[0]
              : hopping == null
                  ? MeanField.levels(model, spin, 0)
                  : split(model, time.dtau(), hopping.get(spin).half());
    }
  }

  private static HermitianEigen split(FermionModel model, double dtau, Exponential half) {
    Matrix slice = Matrix.identity(model.sites(), model.kinetic().isComplex());
    Matrix scratch = slice.copy();
    half.apply(slice, scratch);
    Columns.scale(
        slice,
        IntStream.range(0, model.sites())
            .mapToDouble(i -> Math.exp(-dtau * model.potential().level(i)))
            .toArray());
    half.apply(slice, scratch);
    HermitianEigen eigen = new HermitianEigen(slice);
    Arrays.setAll(
        eigen.values, k -> -Math.log(Math.max(eigen.values[k], Double.MIN_NORMAL)) / dtau);
    return eigen;
  }

  /** ⟨c(τ) c†(0)⟩ = e^{−τε} / (1 + e^{−βε}), without overflow. */
  private double propagator(double energy, double tau) {
    return Math.exp((energy > 0 ? -tau : beta - tau) * energy)
        / (1 + Math.exp(-beta * Math.abs(energy)));
  }

  private Matrix green(int spin, double tau) {
    if (model.electrons().isPresent()) {
      return holes(
          levels[spin], spin == 0 ? model.electrons().get().up() : model.electrons().get().down());
    }
    double shift = model.mu() + (spin == 0 ? 1 : -1) * model.zeeman();
    return levels[spin].map(level -> propagator(level - shift, tau));
  }

  /** The projector onto the empty levels of a ground state. */
  private static Matrix holes(HermitianEigen levels, int electrons) {
    double[] sorted = Arrays.stream(levels.values).sorted().toArray();
    double lowestEmpty = electrons < sorted.length ? sorted[electrons] : Double.POSITIVE_INFINITY;
    if (electrons > 0 && lowestEmpty - sorted[electrons - 1] < ManyBody.DEGENERATE) {
      throw new IllegalArgumentException(
          "the free ground state is degenerate at this number of electrons (an open shell); change it or the boundary");
    }
    return levels.map(level -> level >= lowestEmpty ? 1 : 0);
  }

  @Override
  public double[] equalTime(Quantity quantity) {
    return displaced(quantity, new double[] {0})[0];
  }

  @Override
  public double[][] displaced(Quantity quantity, double[] taus) {
    boolean isComplex = model.kinetic().isComplex();
    Estimator estimator = Estimators.of(quantity, model, isComplex);
    SpinSymmetry symmetry =
        model.zeeman() == 0 && model.kinetic().hasLikeSpins() && model.electrons().isEmpty()
            ? SpinSymmetry.IDENTICAL
            : SpinSymmetry.NONE;
    Contractions contractions = new Contractions(model, symmetry, isComplex, true, null);
    for (Contractions.EqualTime now : List.of(contractions.later, contractions.origin)) {
      IntStream.range(0, symmetry.spins())
          .forEach(spin -> now.green[spin].replace().swap(green(spin, 0)));
      now.update();
    }
    double[][] values = new double[taus.length][2 * quantity.size(model)];
    for (int k = 0; k < taus.length; k++) {
      for (int spin = 0; spin < symmetry.spins(); spin++) {
        contractions.particle[spin].transposeFrom(green(spin, taus[k]));
        contractions.hole[spin].swap(green(spin, taus[k] == 0 ? 0 : beta - taus[k]));
        if (taus[k] == 0) {
          contractions.hole[spin].subtractFromIdentity();
        }
      }
      estimator.add(contractions, values[k]);
    }
    return values;
  }

  @Override
  public double energyRange() {
    return 4
        * (Arrays.stream(levels)
                .flatMapToDouble(eigen -> Arrays.stream(eigen.values))
                .map(level -> Math.abs(level - model.mu()))
                .max()
                .orElse(0)
            + Math.abs(model.zeeman()));
  }
}
