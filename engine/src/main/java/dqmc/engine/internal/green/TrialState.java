package dqmc.engine.internal.green;

import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.Layout;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.model.FermionModel;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The Slater determinant from which the ground state is projected. Unless one is given, it fills
 * the lowest levels of the hopping and the site energies. A slight, fixed disorder splits an open
 * shell, and breaks every lattice symmetry that could make the state orthogonal to the ground
 * state.
 */
public final class TrialState {
  private static final double DISORDER = 0.02;

  private static final double DEGENERATE = 1e-9;

  private TrialState() {}

  /** The products at τ = 0 and β, which start from the same state in the symmetric split. */
  public static Product[] ends(Slices slices, int spin, int electrons) {
    HermitianEigen levels =
        slices
            .model
            .trial()
            .map(trial -> given(slices, trial, spin, electrons))
            .orElseGet(() -> usual(slices, spin));
    Matrix kets = new Matrix(electrons, slices.size, slices.isComplex);
    kets.transposeFrom(levels.vectors.copyAs(slices.isComplex));
    Matrix bras = kets.copy();
    bras.conjugate();
    Hopping hopping = slices.hopping.get(spin);
    return new Product[] {
      product(kets, hopping.half().transposed()), product(bras, hopping.halfInverse())
    };
  }

  private static HermitianEigen given(Slices slices, Polynomial trial, int spin, int electrons) {
    Layout layout = slices.model.layout();
    Matrix h = new Matrix(slices.size, slices.size, !trial.isReal(false));
    trial
        .terms()
        .forEach(
            (term, z) -> {
              if (layout.sector(term.from()) == spin) {
                h.add(
                    layout.index(term.from()),
                    layout.index(term.to()),
                    z.getReal(),
                    z.getImaginary());
              }
            });
    HermitianEigen levels = new HermitianEigen(h);
    double[] energies = levels.values;
    if (electrons > 0
        && electrons < energies.length
        && energies[electrons] - energies[electrons - 1]
            <= DEGENERATE * (energies[energies.length - 1] - energies[0])) {
      throw new IllegalArgumentException(
          "trial has no single ground state: its levels %d and %d are degenerate; add a small term that splits them"
              .formatted(electrons, electrons + 1));
    }
    return levels;
  }

  private static HermitianEigen usual(Slices slices, int spin) {
    FermionModel model = slices.model;
    UniformRandomProvider random = new RandomStream(1, 0).random;
    Matrix h = Hopping.matrix(model, spin, bond -> 1 + DISORDER * (random.nextDouble() - 0.5));
    // Site energies would spoil the particle-hole symmetry that makes this state a singlet.
    if (!slices.symmetry.swapsHoles() && !slices.determinants.halfFills()) {
      double[] disorder = random.doubles(model.sites()).toArray();
      for (int i = 0; i < h.rows; i++) {
        int mode = model.layout().mode(spin, i);
        h.add(
            i,
            i,
            model.potential().centerLevel(mode)
                + DISORDER / 10 * (disorder[Mode.site(mode)] - 0.5));
      }
    }
    return new HermitianEigen(h);
  }

  private static Product product(Matrix rows, Exponential half) {
    half.apply(rows, rows.copy());
    Product product = new Product(rows.sibling(Matrix.padded(rows.columns), rows.rows));
    product.basis.transposeFrom(rows);
    return product;
  }
}
