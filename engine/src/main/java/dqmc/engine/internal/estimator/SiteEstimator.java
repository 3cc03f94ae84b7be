package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.SiteCorrelation;

/** Of a {@link SiteCorrelation}. */
final class SiteEstimator {
  private SiteEstimator() {}

  static Estimator of(SiteCorrelation quantity, FermionModel model, boolean isComplex) {
    boolean isSpin =
        quantity.kind() == SiteCorrelation.Kind.SPIN_Z
            || quantity.kind() == SiteCorrelation.Kind.SPIN_X;
    PairSums sums =
        new PairSums(
            model.lattice(),
            model.lattice().orbitals(),
            quantity.grouping(),
            isSpin ? 0.25 : 1,
            isComplex);
    int sites = model.sites();
    return (c, out) -> {
      for (int i = 0; i < sites; i++) {
        fill(quantity.kind(), c, i, sums.column);
        sums.add(i, out);
      }
    };
  }

  private static void fill(SiteCorrelation.Kind kind, Contractions c, int i, Matrix column) {
    switch (kind) {
      case GREEN_UP -> column.copyColumn(0, c.particle[0], 0, i);
      case GREEN_DOWN -> column.copyColumn(0, c.particle[1], 0, i);
      case CHARGE -> densities(c, i, 1, column);
      case SPIN_Z -> densities(c, i, -1, column);
      case SPIN_X -> exchange(c, i, 1, column);
    }
  }

  /** ⟨(n↑ + s n↓)_i (n↑ + s n↓)_j⟩. */
  private static void densities(Contractions c, int i, double s, Matrix column) {
    exchange(c, i, 0, column);
    Matrix here = c.later.occupation;
    double re = here.get(i, 0) + s * here.get(i, 1);
    double im = here.getImaginary(i, 0) + s * here.getImaginary(i, 1);
    Columns.add(column, 0, re, im, c.origin.occupation, 0);
    Columns.add(column, 0, s * re, s * im, c.origin.occupation, 1);
  }

  /** Σ_σ ⟨c†_iσ c_jσ⟩ ⟨c_iσ′ c†_jσ′⟩, with σ′ = σ or, if {@code flip} is 1, −σ. */
  private static void exchange(Contractions c, int i, int flip, Matrix column) {
    Columns.multiply(column, 0, c.hole[0], i, c.particle[flip], i);
    Columns.addProduct(column, 0, c.hole[1], i, c.particle[1 - flip], i);
  }
}
