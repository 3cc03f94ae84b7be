package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.PairField;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/** Of a {@link PairField}. */
final class PairEstimator {
  private PairEstimator() {}

  /**
   * ⟨Δ†_i Δ_j⟩ = h↑(j, i) (F h↓ F†)(j, i), with h the hole contraction and F(i, i + a) = g(a).
   * Where the spins mix, the two contractions between unlike spins are subtracted.
   */
  static Estimator of(PairField field, FermionModel model, boolean isComplex) {
    PairField.Term[] terms = field.terms(model.lattice()).toArray(PairField.Term[]::new);
    Complex[] amplitudes =
        Arrays.stream(terms).map(term -> term.coefficient(model)).toArray(Complex[]::new);
    boolean onSite =
        terms.length == model.sites()
            && Arrays.stream(terms)
                .allMatch(t -> t.up() == t.down() && t.amplitude() == 1 && t.angle() == 0)
            && field.partners().size() == 1;
    int sites = model.sites();
    Matrix smeared = new Matrix(sites, sites, isComplex);
    Matrix scratch = smeared.copy();
    int crossedSize = model.layout().mixesSpins() ? sites : 0;
    Matrix crossed = smeared.sibling(crossedSize, crossedSize);
    Matrix recrossed = crossed.copy();
    PairSums sums =
        new PairSums(model.lattice(), model.lattice().orbitals(), field.grouping(), 1, isComplex);
    return (c, out) -> {
      if (c.mixesSpins) {
        smear(terms, amplitudes, -1, c.hole[1][0], crossed);
        crossed.scale(-1);
        recrossed.transposeFrom(c.hole[0][1]);
        smear(terms, amplitudes, 1, recrossed, scratch);
        recrossed.transposeFrom(scratch);
      }
      if (!onSite) {
        smear(terms, amplitudes, -1, c.hole[1][1], scratch);
        smeared.transposeFrom(scratch);
        smear(terms, amplitudes, 1, smeared, scratch);
        smeared.transposeFrom(scratch);
      }
      for (int i = 0; i < sites; i++) {
        Columns.multiply(sums.column, 0, c.hole[0][0], i, onSite ? c.hole[1][1] : smeared, i);
        if (c.mixesSpins) {
          Columns.addProduct(sums.column, 0, crossed, i, recrossed, i);
        }
        sums.add(i, out);
      }
    };
  }

  /** result = X Fᵀ, or X F† for the {@code sense} −1. */
  private static void smear(
      PairField.Term[] terms, Complex[] amplitudes, int sense, Matrix x, Matrix result) {
    result.clear();
    for (int k = 0; k < terms.length; k++) {
      Columns.add(
          result,
          terms[k].up(),
          amplitudes[k].getReal(),
          sense * amplitudes[k].getImaginary(),
          x,
          terms[k].down());
    }
  }
}
