package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.ColumnReduction;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * The reduced density matrix of one replica, as it acts in the other. With that replica's G on a
 * region, it is the Gaussian operator of X = U S⁻¹, where U = 1 − G and S = G on the region, and
 * both are 1 elsewhere. Its levels span more than a double's digits, so S is never inverted.
 */
public final class Insertion {
  private final Hopping hopping;
  private final int[] rows;
  private final int size;
  private final Matrix upper;
  private final Matrix lower;
  private final Matrix scratch;
  private final LogDeterminant unused = new LogDeterminant();

  /** For a ground state. */
  private final Matrix state;

  private final Matrix stateScratch;
  private final Matrix system;
  private final Matrix kernel;
  private final ColumnReduction elimination;
  private final ColumnReduction rebasing;
  private final boolean[] isPivot;

  /** For one sector, and these rows of its G. */
  public Insertion(Slices slices, int spin, int[] rows) {
    hopping = slices.hopping.get(spin);
    this.rows = rows.clone();
    size = slices.size;
    upper = slices.square();
    lower = slices.square();
    scratch = slices.square();
    int electrons = slices.ensemble.orbitals(spin);
    state = upper.sibling(electrons, size);
    stateScratch = state.copy();
    kernel = state.copy();
    system = upper.sibling(size + electrons, size);
    elimination = new ColumnReduction(size);
    rebasing = new ColumnReduction(electrons);
    isPivot = new boolean[size + electrons];
  }

  /** Sets Uᵀ and Sᵀ from G on the region, or U and S themselves. */
  private void load(Matrix green, boolean transposed) {
    upper.clear();
    upper.addToDiagonal(1);
    lower.copyFrom(upper);
    for (int q = 0; q < rows.length; q++) {
      for (int p = 0; p < rows.length; p++) {
        int i = rows[transposed ? q : p];
        int j = rows[transposed ? p : q];
        upper.add(i, j, -green.get(p, q), -green.getImaginary(p, q));
        lower.set(i, j, green.get(p, q), green.getImaginary(p, q));
      }
    }
  }

  /** Makes X the product at τ = 0 of a finite temperature. G is that of the symmetric split. */
  public void start(Matrix green, Product result) {
    load(green, true);
    for (int block = 0; block < 2; block++) {
      Matrix part = block == 0 ? upper : lower;
      hopping.half().transposed().apply(part, scratch);
      scratch.transposeFrom(part);
      result.basis.setBlock(block * Matrix.padded(size), 0, scratch);
    }
    Arrays.fill(result.unitColumn, -1);
  }

  /** Sets {@code result} to X times a ground state's ket, or Xᵀ times a bra, up to a factor. */
  public void apply(Matrix green, Product source, boolean isKet, Product result) {
    load(green, isKet);
    state.transposeFrom(source.basis);
    (isKet ? hopping.halfInverse().transposed() : hopping.half()).apply(state, stateScratch);

    // The solutions of S y + R z = 0, one for each row that is no pivot, span y = S⁻¹R.
    system.setBlock(0, 0, lower);
    system.setBlock(size, 0, state);
    unused.reset();
    elimination.reduce(system, system.paddedRows, unused);
    Arrays.fill(isPivot, false);
    for (int j = 0; j < size; j++) {
      isPivot[elimination.pivot(j)] = true;
    }
    kernel.clear();
    for (int row = 0, solution = 0; row < system.rows && solution < kernel.rows; row++) {
      if (!isPivot[row]) {
        solve(row, solution++);
      }
    }

    Gemm.multiply(kernel, upper, state);
    (isKet ? hopping.half().transposed() : hopping.halfInverse()).apply(state, stateScratch);
    result.basis.transposeFrom(state);
    rebasing.reduce(result.basis, result.basis.paddedRows, unused);
    Arrays.fill(result.unitColumn, -1);
  }

  private void solve(int row, int solution) {
    if (row < size) {
      kernel.set(solution, row, 1);
    }
    for (int j = 0; j < size; j++) {
      if (elimination.pivot(j) < size) {
        kernel.set(
            solution, elimination.pivot(j), -system.get(row, j), -system.getImaginary(row, j));
      }
    }
  }
}
