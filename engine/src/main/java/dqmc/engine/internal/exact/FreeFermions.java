package dqmc.engine.internal.exact;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.estimator.Estimator;
import dqmc.engine.internal.estimator.Estimators;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.hopping.MeanField;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.SymmetricEigen;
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
  private final SymmetricEigen levels;

  /** With {@code hopping}, the levels are those of the split e^{−ΔτK/2} e^{−Δτε} e^{−ΔτK/2}. */
  public FreeFermions(FermionModel model, TimeGrid time, @Nullable Hopping hopping) {
    this.model = model;
    beta = time.beta();
    int sites = model.sites();
    if (hopping == null) {
      levels = MeanField.levels(model, 0);
    } else {
      Matrix slice = Matrix.identity(sites);
      Matrix scratch = new Matrix(sites, sites);
      hopping.half().apply(slice, scratch);
      slice.scaleColumns(
          IntStream.range(0, sites)
              .mapToDouble(i -> Math.exp(-time.dtau() * model.potential().level(i)))
              .toArray());
      hopping.half().apply(slice, scratch);
      levels = new SymmetricEigen(slice);
      Arrays.setAll(
          levels.values,
          k -> -Math.log(Math.max(levels.values[k], Double.MIN_NORMAL)) / time.dtau());
    }
  }

  /** ⟨c(τ) c†(0)⟩ = e^{−τε} / (1 + e^{−βε}), without overflow. */
  private double propagator(double energy, double tau) {
    return Math.exp((energy > 0 ? -tau : beta - tau) * energy)
        / (1 + Math.exp(-beta * Math.abs(energy)));
  }

  private Matrix green(int spin, double tau) {
    if (model.electrons().isPresent()) {
      return holes(spin == 0 ? model.electrons().get().up() : model.electrons().get().down());
    }
    double shift = model.mu() + (spin == 0 ? 1 : -1) * model.zeeman();
    return levels.map(level -> propagator(level - shift, tau));
  }

  /** The projector onto the empty levels of a ground state. */
  private Matrix holes(int electrons) {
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
    Estimator estimator = Estimators.of(quantity, model);
    SpinSymmetry symmetry =
        model.zeeman() == 0 && model.electrons().isEmpty()
            ? SpinSymmetry.IDENTICAL
            : SpinSymmetry.NONE;
    Contractions contractions = new Contractions(model, symmetry, true, null);
    for (Contractions.EqualTime now : List.of(contractions.later, contractions.origin)) {
      IntStream.range(0, symmetry.spins())
          .forEach(spin -> now.green[spin].replace().swap(green(spin, 0)));
      now.update();
    }
    double[][] values = new double[taus.length][quantity.size(model)];
    for (int k = 0; k < taus.length; k++) {
      for (int spin = 0; spin < symmetry.spins(); spin++) {
        contractions.particle[spin].swap(green(spin, taus[k]));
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
        * (Arrays.stream(levels.values).map(level -> Math.abs(level - model.mu())).max().orElse(0)
            + Math.abs(model.zeeman()));
  }
}
