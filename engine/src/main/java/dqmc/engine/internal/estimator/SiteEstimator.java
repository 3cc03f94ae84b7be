package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.SiteCorrelation;

/** Of a {@link SiteCorrelation}. */
final class SiteEstimator implements Estimator {
  private final SiteCorrelation.Kind kind;
  private final PairSums sums;
  private final Matrix column;
  private final Matrix term;

  /** For the charge, how many times the two spins must be counted. */
  private final double copies;

  /** Of G at β − τ, from the hole: ⟨c_i(β − τ) c†_j(0)⟩ = ⟨c†_j(τ) c_i(0)⟩. */
  static Estimator backward(SiteCorrelation green, FermionModel model, boolean isComplex) {
    int spin = green.kind() == SiteCorrelation.Kind.GREEN_UP ? 0 : 1;
    PairSums sums =
        new PairSums(model.lattice(), model.lattice().orbitals(), green.grouping(), 1, isComplex);
    return (c, out) -> {
      for (int i = 0; i < sums.column.rows; i++) {
        sums.column.transposeRow(0, c.hole[spin][spin], i);
        sums.add(i, out);
      }
    };
  }

  SiteEstimator(SiteCorrelation quantity, FermionModel model, boolean isComplex) {
    kind = quantity.kind();
    copies = kind == SiteCorrelation.Kind.CHARGE ? model.flavors() / 2.0 : 1;
    sums =
        new PairSums(
            model.lattice(),
            model.lattice().orbitals(),
            quantity.grouping(),
            kind.isSpin() ? 0.25 : copies,
            isComplex);
    column = sums.column;
    term = column.copy();
  }

  @Override
  public void add(Contractions c, double[] out) {
    for (int i = 0; i < column.rows; i++) {
      switch (kind) {
        case GREEN_UP -> column.copyColumn(0, c.particle[0][0], 0, i);
        case GREEN_DOWN -> column.copyColumn(0, c.particle[1][1], 0, i);
        case CHARGE -> densities(c, i, 0, 1);
        case SPIN_Z -> densities(c, i, 0, -1);
        case SPIN_X -> densities(c, i, 1, 1);
        case SPIN_Y -> densities(c, i, 1, -1);
      }
      sums.add(i, out);
    }
  }

  /** ⟨A_i A†_j⟩ for A = c†↑ c_σ + s c†↓ c_−σ, where σ is up or, if {@code flip} is 1, down. */
  private void densities(Contractions c, int i, int flip, double s) {
    Columns.multiply(column, 0, c.hole[0][0], i, c.particle[flip][flip], i);
    Columns.addProduct(column, 0, c.hole[1][1], i, c.particle[1 - flip][1 - flip], i);
    if (c.mixesSpins) {
      Columns.multiply(term, 0, c.hole[0][1], i, c.particle[flip][1 - flip], i);
      Columns.addProduct(term, 0, c.hole[1][0], i, c.particle[1 - flip][flip], i);
      column.addScaled(s, term);
    } else if (flip == 1) {
      return;
    }
    Matrix here = c.later.occupation;
    double re = copies * (here.get(i, 2 * flip) + s * here.get(i, 2 * flip + 1));
    double im = copies * (here.getImaginary(i, 2 * flip) + s * here.getImaginary(i, 2 * flip + 1));
    Columns.add(column, 0, re, im, c.origin.occupation, 3 * flip);
    Columns.add(column, 0, s * re, s * im, c.origin.occupation, 1 + flip);
  }
}
