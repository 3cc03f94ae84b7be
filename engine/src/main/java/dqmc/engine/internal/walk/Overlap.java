package dqmc.engine.internal.walk;

import dqmc.engine.internal.linalg.ColumnReduction;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.linalg.View;
import dqmc.engine.internal.linalg.Window;

/**
 * One sector between a bra T† and a ket Φ: the overlap det(T†Φ), and the density matrix ρ = Θ T†
 * with Θ = Φ (T†Φ)⁻¹. The rows of Φ can then be rescaled, once each and in their order. That is
 * done in a window, and only the rows of Θ that are still to come are kept up to date.
 */
final class Overlap {
  private static final int WINDOW = 16;

  final Matrix bra;
  final Matrix theta;

  private final Matrix stack;
  private final ColumnReduction reduction;
  private final Window window;

  /** The window's columns of ρ, from the window's first row on, and their products with M. */
  private final Matrix panel;

  private final Matrix mixed;
  private final View rest = new View();
  private final Scalar alpha = new Scalar();

  Overlap(Matrix bra) {
    this.bra = bra;
    int size = bra.columns;
    theta = bra.sibling(size, bra.rows);
    stack = bra.sibling(bra.paddedRows + size, bra.rows);
    reduction = new ColumnReduction(bra.rows);
    window = new Window(bra.sibling(WINDOW, WINDOW));
    panel = bra.sibling(Math.max(size, WINDOW), WINDOW);
    mixed = panel.copy();
  }

  /** Finds Θ of this ket, and multiplies {@code overlap} by det(T†Φ). */
  void load(Matrix ket, LogDeterminant overlap) {
    Gemm.multiply(bra.view(), ket.view(), stack.view().rows(0, bra.rows));
    stack.setBlock(bra.paddedRows, 0, ket);
    reduction.reduce(stack, bra.paddedRows, overlap);
    overlap.multiply(reduction.permutationSign());
    for (int j = 0; j < theta.columns; j++) {
      theta.copyColumn(reduction.pivot(j), stack, bra.paddedRows, j);
    }
    window.close();
  }

  /** ρ_ij = ⟨c†_j c_i⟩, before any row is rescaled. */
  Scalar density(int i, int j, Scalar result) {
    result.set(0, 0);
    for (int a = 0; a < bra.rows; a++) {
      double re = theta.get(i, a);
      double im = theta.getImaginary(i, a);
      result.add(
          re * bra.get(a, j) - im * bra.getImaginary(a, j),
          re * bra.getImaginary(a, j) + im * bra.get(a, j));
    }
    return result;
  }

  /** ρ_ij as the rescalings so far have left it, for the next row i and a j in its pair of rows. */
  Scalar present(int i, int j, Scalar result) {
    if (i >= window.first + window.size || window.size == 0) {
      moveWindow(i);
    }
    return window
        .block
        .get(i - window.first, j - window.first, result)
        .multiply(-1)
        .add(i == j ? 1 : 0, 0);
  }

  /** Multiplies the next row by 1 + Δ. Returns the ratio of the overlaps, 1 + Δρ_ii. */
  Scalar rescale(int i, Scalar delta, Scalar ratio) {
    present(i, i, ratio).multiply(delta.re).add(1, 0);
    if (bra.isComplex()) {
      window.update(i, delta, alpha.set(ratio).invert().multiply(delta.re));
    } else {
      window.update(i, delta.re, delta.re / ratio.re);
    }
    return ratio;
  }

  /** By Woodbury's identity, the later rows of Θ lose ρ M Θ, with the window's rows between. */
  private void moveWindow(int first) {
    int left = theta.rows - first;
    if (window.size > 0) {
      Gemm.multiply(
          panel.view().rows(WINDOW, left),
          window.mixing().transposed(),
          mixed.view().rows(0, left));
      mixed.scale(-1);
      Gemm.addProduct(
          mixed.view().rows(0, left),
          theta.view().rows(window.first, WINDOW),
          rest.of(theta).rows(first, left));
    }
    window.open(first, theta.rows, false);
    Gemm.multiply(
        theta.view().rows(first, left),
        bra.view().columns(first, window.size),
        panel.view().rows(0, left).columns(0, window.size));
    window.block.copyPaddedBlock(panel, 0, window.size);
    window.block.subtractFromIdentity();
  }
}
