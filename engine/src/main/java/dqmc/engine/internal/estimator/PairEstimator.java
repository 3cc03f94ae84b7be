package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Simd;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.PairField;
import java.util.Arrays;

/** Of a {@link PairField}. */
final class PairEstimator {
  private PairEstimator() {}

  /** ⟨Δ†_i Δ_j⟩ = h↑(j, i) (F h↓ Fᵀ)(j, i), with h the hole contraction and F(i, i + a) = g(a). */
  static Estimator of(PairField field, FermionModel model) {
    PairField.Term[] terms = field.terms(model.lattice()).toArray(PairField.Term[]::new);
    boolean onSite =
        terms.length == model.sites()
            && Arrays.stream(terms).allMatch(t -> t.up() == t.down() && t.amplitude() == 1)
            && field.partners().size() == 1;
    int sites = model.sites();
    Matrix smeared = new Matrix(sites, sites);
    Matrix scratch = new Matrix(sites, sites);
    PairSums sums = new PairSums(model.lattice(), model.lattice().orbitals(), field.grouping());
    return (c, out) -> {
      if (!onSite) {
        smear(terms, c.hole[1], scratch);
        smeared.transposeFrom(scratch);
        smear(terms, smeared, scratch);
        smeared.transposeFrom(scratch);
      }
      double[] down = (onSite ? c.hole[1] : smeared).data;
      for (int i = 0; i < sites; i++) {
        for (int j = 0, at = smeared.at(0, i); j < smeared.paddedRows; j += Simd.LANES) {
          Simd.load(c.hole[0].data, at + j).mul(Simd.load(down, at + j)).intoArray(sums.column, j);
        }
        sums.add(i, out);
      }
    };
  }

  /** result = X Fᵀ. */
  private static void smear(PairField.Term[] terms, Matrix x, Matrix result) {
    result.clear();
    for (PairField.Term term : terms) {
      result.addColumn(term.up(), term.amplitude(), x, term.down());
    }
  }
}
