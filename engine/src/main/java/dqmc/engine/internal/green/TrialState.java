package dqmc.engine.internal.green;

import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.model.FermionModel;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The Slater determinant from which the ground state is projected: the lowest levels of the hopping
 * and the site energies. A slight, fixed disorder splits an open shell, and breaks every lattice
 * symmetry that could make the state orthogonal to the ground state.
 */
final class TrialState {
  private static final double DISORDER = 0.02;

  private TrialState() {}

  /** The products at τ = 0 and β, which start from the same state in the symmetric split. */
  static Product[] ends(Slices slices, int spin, int electrons) {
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
    Matrix kets = new Matrix(electrons, h.rows, slices.isComplex);
    kets.transposeFrom(new HermitianEigen(h).vectors.copyAs(slices.isComplex));
    Matrix bras = kets.copy();
    bras.conjugate();
    Hopping hopping = slices.hopping.get(spin);
    return new Product[] {
      product(kets, hopping.half().transposed()), product(bras, hopping.halfInverse())
    };
  }

  private static Product product(Matrix rows, Exponential half) {
    half.apply(rows, rows.copy());
    Product product = new Product(rows.sibling(Matrix.padded(rows.columns), rows.rows));
    product.basis.transposeFrom(rows);
    return product;
  }
}
