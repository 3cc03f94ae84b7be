package dqmc.engine.internal.exact;

import dqmc.engine.internal.decoupling.Determinants;
import dqmc.engine.internal.ensemble.Ensemble;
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
import dqmc.engine.observable.Region;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model without interaction: Fermi functions of its levels, and Wick's theorem. */
public final class FreeFermions implements Solver {
  private final FermionModel model;
  private final double beta;

  /** For each sector that is computed, with the Zeeman field. */
  private final HermitianEigen[] levels;

  private final Determinants determinants;

  /** With {@code hopping}, the levels are those of the split e^{−ΔτK/2} e^{−Δτε} e^{−ΔτK/2}. */
  public FreeFermions(FermionModel model, TimeGrid time, @Nullable List<Hopping> hopping) {
    this.model = model;
    beta = time.beta();
    Determinants plain = Determinants.plain(model.layout(), model.isComplex());
    boolean isAlike =
        plain.count() == 2
            && model.zeeman() == 0
            && model.hamiltonian().isIsotropic()
            && Ensemble.of(model).isCyclic();
    determinants = isAlike ? plain.identical() : plain;
    levels = new HermitianEigen[determinants.count()];
    Arrays.setAll(
        levels,
        sector ->
            hopping == null
                ? MeanField.levels(model, sector, 0)
                : split(model, sector, time.dtau(), hopping.get(sector).half()));
  }

  private static HermitianEigen split(
      FermionModel model, int sector, double dtau, Exponential half) {
    Matrix slice = Matrix.identity(model.layout().size(), model.isComplex());
    Matrix scratch = slice.copy();
    half.apply(slice, scratch);
    IntToDoubleFunction level =
        mode -> model.potential().centerLevel(mode) + model.hamiltonian().splitting(mode);
    double[] factors = new double[slice.rows];
    Arrays.setAll(
        factors, i -> Math.exp(-dtau * level.applyAsDouble(model.layout().mode(sector, i))));
    Columns.scale(slice, factors);
    half.apply(slice, scratch);
    HermitianEigen eigen = new HermitianEigen(slice);
    Arrays.setAll(
        eigen.values, k -> -Math.log(Math.max(eigen.values[k], Double.MIN_NORMAL)) / dtau);
    return eigen;
  }

  /** G(τ) of a particle, or with {@code isHole} the transpose of ⟨c†(τ) c(0)⟩. */
  private Matrix green(int spin, double tau, boolean isHole) {
    return levels[spin].map(
        Ensemble.of(model).propagator(levels[spin].values, spin, beta, tau, isHole));
  }

  /** Each level of G on the region, with the occupation p, gives p² + (1 − p)². */
  @Override
  public double purity(Region region) {
    int[] rows = region.rows(model);
    double logarithm = 0;
    for (int spin = 0; spin < levels.length; spin++) {
      Matrix whole = green(spin, 0, false);
      Matrix part = whole.sibling(rows.length, rows.length);
      part.gather(whole, rows);
      logarithm +=
          Arrays.stream(new HermitianEigen(part).values)
              .map(p -> Math.log1p(-2 * p * (1 - p)))
              .sum();
    }
    return Math.exp(determinants.power() * logarithm);
  }

  @Override
  public double[] equalTime(Quantity quantity) {
    return displaced(quantity, new double[] {0})[0];
  }

  @Override
  public double[][] displaced(Quantity quantity, double[] taus) {
    Estimator estimator = Estimators.of(quantity, model, model.isComplex());
    Contractions contractions = new Contractions(determinants, true, null);
    for (Contractions.EqualTime now : List.of(contractions.later, contractions.origin)) {
      IntStream.range(0, levels.length)
          .forEach(spin -> now.green[spin].replace().swap(green(spin, 0, false)));
      now.update();
    }
    double[][] values = new double[taus.length][2 * quantity.size(model)];
    for (int k = 0; k < taus.length; k++) {
      for (int spin = 0; spin < levels.length; spin++) {
        contractions.sectorParticle[spin].transposeFrom(green(spin, taus[k], false));
        contractions.sectorHole[spin].swap(green(spin, taus[k], true));
      }
      contractions.completeSpins();
      estimator.add(contractions, values[k]);
    }
    return values;
  }

  @Override
  public void occupations(ObjDoubleConsumer<Integer> sink) {
    throw new IllegalArgumentException(
        "exact lists snapshots only for an interacting model; a run draws those of free electrons");
  }

  @Override
  public double energyRange() {
    return 4
        * Arrays.stream(levels)
            .flatMapToDouble(eigen -> Arrays.stream(eigen.values))
            .map(level -> Math.abs(level - model.mu()))
            .max()
            .orElse(0);
  }
}
