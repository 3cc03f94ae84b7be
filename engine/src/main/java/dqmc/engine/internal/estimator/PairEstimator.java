package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Elementwise;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.PairField;
import java.util.Arrays;
import java.util.Comparator;

/** Of a {@link PairField}. */
final class PairEstimator {
  private PairEstimator() {}

  /**
   * ⟨Δ†_i Δ_j⟩ = h↑(j, i) (F h↓ F†)(j, i), with h the hole contraction and F(i, i + a) = g(a).
   * Where the spins mix, the two contractions between unlike spins are subtracted.
   */
  static Estimator of(PairField field, FermionModel model, boolean isComplex) {
    PairField.Term[] terms =
        field.terms(model.lattice()).stream()
            .sorted(Comparator.comparingInt(PairField.Term::up))
            .toArray(PairField.Term[]::new);
    Smearing smearing = new Smearing(terms, model);
    boolean onSite =
        terms.length == model.sites()
            && Arrays.stream(terms)
                .allMatch(t -> t.up() == t.down() && t.amplitude() == 1 && t.angle() == 0)
            && field.partners().size() == 1;
    int sites = model.sites();
    Matrix smeared = new Matrix(sites, sites, isComplex);

    int crossedSize = model.layout().mixesSpins() ? sites : 0;
    Matrix crossed = smeared.sibling(crossedSize, crossedSize);
    Matrix recrossed = crossed.copy();
    PairSums sums =
        new PairSums(model.lattice(), model.lattice().orbitals(), field.grouping(), 1, isComplex);
    return (c, out) -> {
      Matrix scratch = c.pairs;
      if (c.mixesSpins) {
        smearing.apply(-1, c.hole[1][0], crossed);
        crossed.scale(-1);
        recrossed.transposeFrom(c.hole[0][1]);
        smearing.apply(1, recrossed, scratch);
        recrossed.transposeFrom(scratch);
      }
      if (!onSite) {
        smearing.apply(-1, c.hole[1][1], scratch);
        smeared.transposeFrom(scratch);
        smearing.apply(1, smeared, scratch);
        smeared.transposeFrom(scratch);
      }
      Elementwise.multiply(c.pairs, c.hole[0][0], onSite ? c.hole[1][1] : smeared);
      for (int i = 0; c.mixesSpins && i < sites; i++) {
        Columns.addProduct(c.pairs, i, crossed, i, recrossed, i);
      }
      sums.add(c.pairs, out);
    };
  }

  /** The matrix F, as its elements. */
  private static final class Smearing {
    private final int[] ups;
    private final int[] downs;
    private final double[] re;
    private final double[] im;
    private final boolean isReal;

    Smearing(PairField.Term[] terms, FermionModel model) {
      ups = Arrays.stream(terms).mapToInt(PairField.Term::up).toArray();
      downs = Arrays.stream(terms).mapToInt(PairField.Term::down).toArray();
      re = Arrays.stream(terms).mapToDouble(term -> term.coefficient(model).getReal()).toArray();
      im =
          Arrays.stream(terms)
              .mapToDouble(term -> term.coefficient(model).getImaginary())
              .toArray();
      isReal = Arrays.stream(im).allMatch(part -> part == 0);
    }

    /** result = X Fᵀ, or X F† for the {@code sense} −1. */
    void apply(int sense, Matrix x, Matrix result) {
      result.clear();
      int k = 0;
      while (k < ups.length) {
        if (isReal && k + 3 < ups.length && ups[k] == ups[k + 3]) {
          Columns.addFour(result, ups[k], x, downs, re, k);
          k += 4;
        } else {
          Columns.add(result, ups[k], re[k], sense * im[k], x, downs[k]);
          k++;
        }
      }
    }
  }
}
