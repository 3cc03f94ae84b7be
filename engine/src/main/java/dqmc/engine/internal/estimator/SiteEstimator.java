package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Elementwise;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.SiteCorrelation;

/** Of a {@link SiteCorrelation}. */
final class SiteEstimator implements Estimator {
  private final SiteCorrelation.Kind kind;
  private final PairSums sums;

  private final Matrix term;

  /** ⟨A⟩ at τ and ⟨A†⟩ at 0, as columns. */
  private final Matrix means;

  /** For the charge, how many times the two spins must be counted. */
  private final double copies;

  /** Of G at β − τ, from the hole: ⟨c_i(β − τ) c†_j(0)⟩ = ⟨c†_j(τ) c_i(0)⟩. */
  static Estimator backward(SiteCorrelation green, FermionModel model, boolean isComplex) {
    int spin = green.kind() == SiteCorrelation.Kind.GREEN_UP ? 0 : 1;
    PairSums sums =
        new PairSums(model.lattice(), model.lattice().orbitals(), green.grouping(), 1, isComplex);
    return (c, out) -> {
      c.pairs.transposeFrom(c.hole[spin][spin]);
      sums.add(c.pairs, out);
    };
  }

  SiteEstimator(SiteCorrelation quantity, FermionModel model, boolean isComplex) {
    kind = quantity.kind();
    copies = kind == SiteCorrelation.Kind.CHARGE ? model.flavors() / 2.0 : 1;
    double factor = kind.isSpin() ? 0.25 : copies;
    int kinds = model.lattice().orbitals();
    sums = new PairSums(model.lattice(), kinds, quantity.grouping(), factor, isComplex);
    term = sums.column.copy();
    means = term.sibling(term.rows, 2);
  }

  @Override
  public void add(Contractions c, double[] out) {
    if (kind.isGreen()) {
      int spin = kind == SiteCorrelation.Kind.GREEN_UP ? 0 : 1;
      sums.add(c.particle[spin][spin], out);
    } else {
      boolean isAlongZ = kind == SiteCorrelation.Kind.CHARGE || kind == SiteCorrelation.Kind.SPIN_Z;
      boolean isSum = kind == SiteCorrelation.Kind.CHARGE || kind == SiteCorrelation.Kind.SPIN_X;
      densities(c, isAlongZ ? 0 : 1, isSum ? 1 : -1, out);
    }
  }

  /** ⟨A_i A†_j⟩ for A = c†↑ c_σ + s c†↓ c_−σ, where σ is up or, if {@code flip} is 1, down. */
  private void densities(Contractions c, int flip, double s, double[] out) {
    means.clear();
    if (flip == 0 || c.mixesSpins) {
      Columns.add(means, 0, copies, 0, c.later.occupation, 2 * flip);
      Columns.add(means, 0, copies * s, 0, c.later.occupation, 2 * flip + 1);
      Columns.add(means, 1, 1, 0, c.origin.occupation, 3 * flip);
      Columns.add(means, 1, s, 0, c.origin.occupation, 1 + flip);
    }
    Elementwise.contract(
        c.pairs,
        c.hole[0][0],
        c.particle[flip][flip],
        c.hole[1][1],
        c.particle[1 - flip][1 - flip],
        means);
    for (int i = 0; c.mixesSpins && i < term.rows; i++) {
      Columns.multiply(term, 0, c.hole[0][1], i, c.particle[flip][1 - flip], i);
      Columns.addProduct(term, 0, c.hole[1][0], i, c.particle[1 - flip][flip], i);
      Columns.add(c.pairs, i, s, 0, term, 0);
    }
    sums.add(c.pairs, out);
  }
}
