package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;

/**
 * A long product of slices as a quotient A = U S⁻¹. Only the column space of [U; S] matters, so
 * re-basing it after each block keeps every element near or below 1: the large scales of A become
 * small elements of S, and nothing overflows at any β. In the ground state the product acts on a
 * trial state, U has one column for each electron, and there is no S.
 */
public final class Product {
  /** U above S, each with padded rows. */
  final Matrix basis;

  /** The determinant of all re-basings, which is 1 / det S. */
  final LogDeterminant scale = new LogDeterminant();

  /** For each row that elimination has left a unit vector, the column of its 1; otherwise −1. */
  final int[] unitColumn;

  Product(Matrix basis) {
    this.basis = basis;
    unitColumn = new int[basis.rows];
    Arrays.fill(unitColumn, -1);
  }

  /**
   * New products for τ = 0 and β. Those of a ground state start from one state in the symmetric
   * split.
   */
  public static Product[] ends(Slices slices, int spin) {
    Optional<Matrix> orbitals =
        slices.ensemble.boundary(
            spin, slices.symmetry.swapsHoles() || slices.determinants.halfFills());
    if (orbitals.isEmpty()) {
      return new Product[] {
        identity(slices.size, slices.isComplex), identity(slices.size, slices.isComplex)
      };
    }
    Matrix kets = new Matrix(slices.ensemble.orbitals(spin), slices.size, slices.isComplex);
    kets.transposeFrom(orbitals.get().copyAs(slices.isComplex));
    Matrix bras = kets.copy();
    bras.conjugate();
    Hopping hopping = slices.hopping.get(spin);
    return new Product[] {of(kets, hopping.half().transposed()), of(bras, hopping.halfInverse())};
  }

  private static Product of(Matrix rows, Exponential half) {
    half.apply(rows, rows.copy());
    Product product = new Product(rows.sibling(Matrix.padded(rows.columns), rows.rows));
    product.basis.transposeFrom(rows);
    return product;
  }

  /** The empty product at a finite temperature. */
  public static Product identity(int sites, boolean isComplex) {
    Product identity = new Product(new Matrix(2 * Matrix.padded(sites), sites, isComplex));
    for (int i = 0; i < sites; i++) {
      identity.basis.set(i, i, 1);
      identity.basis.set(Matrix.padded(sites) + i, i, 1);
      identity.unitColumn[i] = i;
    }
    return identity;
  }

  Product blank() {
    return new Product(basis.sibling(basis.rows, basis.columns));
  }

  public void copyFrom(Product other) {
    basis.copyFrom(other.basis);
    scale.set(other.scale);
    System.arraycopy(other.unitColumn, 0, unitColumn, 0, unitColumn.length);
  }
}
