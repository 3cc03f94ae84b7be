package dqmc.engine.internal.green;

import dqmc.engine.internal.linalg.ColumnReduction;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Orthonormalization;
import dqmc.engine.internal.linalg.View;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Extends {@link Product}s and turns them into Green's functions. With B(τ,0) = U_r S_r⁻¹, B(β,τ)ᵀ
 * = U_l S_l⁻¹ and M = U_lᵀ U_r + S_lᵀ S_r:
 *
 * <pre>
 * 1 − G(τ,τ) = U_r M⁻¹ U_lᵀ     G(τ,0) = U_r M⁻¹ S_lᵀ     −G(0,τ) = S_r M⁻¹ U_lᵀ
 * det(1 + B(β,0)) = det M / (det S_l det S_r)
 * </pre>
 *
 * Without S these are the formulas of the ground state. Half the rows of the left basis are unit
 * vectors, and cost a copy in place of a product.
 */
final class ProductAlgebra {
  /** The blocks of a basis. */
  private static final int U = 0;

  private static final int S = 1;

  /** The determinant of the last pair of products that was solved. */
  final LogDeterminant determinant = new LogDeterminant();

  private final Slices slices;
  private final int sites;
  private final int padded;
  private final int rank;
  private final int paddedRank;

  /** 2 with S, and 1 without. */
  private final int blocks;

  private final Matrix transposed;
  private final Matrix transposedScratch;
  private final ColumnReduction elimination;
  private final Orthonormalization qr;
  private final Matrix working;
  private final Matrix scratch;
  private final Matrix system;
  private @Nullable Matrix displacedSystem;

  /** The rows of the left basis that are no unit vectors, those of U first. */
  private final int[] denseRows;

  private int denseInU;
  private int denseCount;
  private final int[] unitRows;
  private final Matrix leftDense;
  private final Matrix rightDense;

  /** For products of the shape of {@code example}. */
  ProductAlgebra(Slices slices, Product example, Matrix scratch) {
    this.slices = slices;
    this.scratch = scratch;
    sites = slices.size;
    padded = Matrix.padded(sites);
    rank = example.basis.columns;
    paddedRank = Matrix.padded(rank);
    blocks = example.basis.rows / padded;
    elimination = new ColumnReduction(rank);
    qr = new Orthonormalization(rank);
    transposed = scratch.sibling(rank, sites);
    transposedScratch = rank == sites ? scratch : transposed.copy();
    working = rank == sites ? transposed : scratch.sibling(sites, rank);
    system = scratch.sibling(paddedRank + padded, rank);
    denseRows = new int[blocks * sites];
    unitRows = new int[rank];
    leftDense = scratch.sibling(rank, blocks * sites);
    rightDense = scratch.sibling(blocks * sites, rank);
  }

  /**
   * Sets {@code target}, which may be the source, to the source times the slices between two
   * boundaries: B(τ,0) upward, B(β,τ)ᵀ downward.
   */
  void extend(Product source, int from, int to, int spin, boolean orthonormal, Product target) {
    transposed.transposeFrom(source.basis);
    for (int slice = from; slice < to; slice++) {
      slices.timesTransposed(transposed, slice, spin, transposedScratch);
    }
    for (int slice = from - 1; slice >= to; slice--) {
      slices.times(transposed, slice, spin, transposedScratch);
    }
    target.basis.transposeFrom(transposed);
    target.basis.copyRows(padded, source.basis, padded, (blocks - 1) * padded);
    target.scale.set(source.scale);
    Arrays.fill(target.unitColumn, -1);
    if (orthonormal) {
      qr.reduce(target.basis, target.scale);
    } else {
      elimination.reduce(target.basis, blocks * padded, target.scale);
      for (int j = 0; j < rank; j++) {
        target.unitColumn[elimination.pivot(j)] = j;
      }
    }
    target.basis.dropNegligible();
  }

  /** Sets {@code green} to G(τ,τ). */
  void equalTime(Product right, Product left, Matrix green) {
    solve(right, left, system);
    timesLeft(solved(system, U), left, U, green);
    green.subtractFromIdentity();
  }

  /** Sets the factors to those of the last {@link #equalTime}, which had this left product. */
  void factor(Product left, ThinGreen green) {
    green.kets.transposeFrom(working);
    green.bras.transposeFrom(left.basis);
    green.restart();
  }

  void displaced(Product right, Product left, DisplacedGreen green) {
    if (displacedSystem == null) {
      displacedSystem = scratch.sibling(3 * padded, sites);
    }
    solve(right, left, displacedSystem);
    Matrix upper = solved(displacedSystem, U);
    timesLeft(upper, left, U, green.equal);
    green.equal.subtractFromIdentity();
    timesLeft(upper, left, S, green.forward);
    timesLeft(solved(displacedSystem, S), left, U, green.backward);
  }

  /** Reduces M stacked on the top of the right basis, which leaves that times M⁻¹, permuted. */
  private void solve(Product right, Product left, Matrix stacked) {
    boolean hasUnitRows = sortRows(left);
    leftDense.transposeRows(left.basis, denseRows, denseCount);
    rightDense.gatherRows(right.basis, denseRows, denseCount);
    // M = U_lᵀ U_r + S_lᵀ S_r.
    View leftRows = leftDense.view().columns(0, denseCount);
    View rightRows = rightDense.view().rows(0, denseCount);
    View m = stacked.view().rows(0, rank);
    if (hasUnitRows) {
      stacked.gatherRows(right.basis, unitRows, rank);
      Gemm.addProduct(leftRows, rightRows, m);
    } else {
      Gemm.multiply(leftRows, rightRows, m);
    }
    stacked.copyRows(paddedRank, right.basis, 0, stacked.rows - paddedRank);
    determinant.set(right.scale);
    determinant.multiply(left.scale);
    elimination.reduce(stacked, paddedRank, determinant);
    determinant.multiply(elimination.permutationSign());
  }

  private boolean sortRows(Product left) {
    denseCount = 0;
    for (int block = 0; block < blocks; block++) {
      for (int row = block * padded; row < block * padded + sites; row++) {
        if (left.unitColumn[row] < 0) {
          denseRows[denseCount++] = row;
        } else {
          unitRows[left.unitColumn[row]] = row;
        }
      }
      denseInU = block == U ? denseCount : denseInU;
    }
    return denseCount < blocks * sites;
  }

  /** U_r M⁻¹ or S_r M⁻¹, valid until the next call. */
  private Matrix solved(Matrix stacked, int block) {
    for (int j = 0; j < rank; j++) {
      working.copyColumn(
          Math.min(elimination.pivot(j), rank - 1), stacked, paddedRank + block * padded, j);
    }
    return working;
  }

  /** result = X U_lᵀ or X S_lᵀ. */
  private void timesLeft(Matrix x, Product left, int block, Matrix result) {
    int first = block == U ? 0 : denseInU;
    int count = block == U ? denseInU : denseCount - denseInU;
    Gemm.multiply(
        x.view(), leftDense.view().columns(first, count), scratch.view().columns(0, count));
    for (int j = 0, dense = 0; j < sites; j++) {
      int unit = left.unitColumn[block * padded + j];
      result.copyColumn(j, unit < 0 ? scratch : x, 0, unit < 0 ? dense++ : unit);
    }
  }
}
