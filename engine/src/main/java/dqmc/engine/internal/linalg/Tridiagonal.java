package dqmc.engine.internal.linalg;

/**
 * A = Q T Q† with a real tridiagonal T, for a complex Hermitian A, which the LAPACK binding cannot
 * take. Each reflection 1 − v v† turns A into A − v w† − w v†, with p = A v and w = p − v (v†p)/2.
 * A panel of them enters A and Q as matrix products.
 */
final class Tridiagonal {
  private static final int PANEL = 32;

  final double[] diagonal;
  final double[] offDiagonal;

  /** Q. */
  final Matrix basis;

  private final int n;
  private final Matrix a;
  private final Matrix v;
  private final Matrix w;

  /** The reflections of the panel multiply to 1 − Y V†. */
  private final Matrix y;

  private final Scalar number = new Scalar();

  /** Overwrites {@code matrix}. */
  Tridiagonal(Matrix matrix) {
    a = matrix;
    n = matrix.rows;
    diagonal = new double[n];
    offDiagonal = new double[n];
    basis = Matrix.identity(n, true);
    v = matrix.sibling(n, PANEL);
    w = v.copy();
    y = v.copy();
    Diagonal phases = new Diagonal(n, true);
    Scalar phase = new Scalar().set(1, 0);
    for (int k = 0; k < n; k++) {
      phases.re[k] = phase.re;
      phases.im[k] = phase.im;
      catchUp(k, k % PANEL);
      diagonal[k] = a.get(k, k);
      if (k + 1 < n) {
        reflect(k, k % PANEL, phase);
      }
      if (k % PANEL == PANEL - 1 || k == n - 1) {
        flush(k / PANEL * PANEL);
      }
    }
    Columns.scale(basis, phases);
  }

  /** Applies the pending reflections to column k. */
  private void catchUp(int k, int pending) {
    for (int l = 0; l < pending; l++) {
      Columns.add(a, k, -w.get(k, l), w.getImaginary(k, l), v, l);
      Columns.add(a, k, -v.get(k, l), v.getImaginary(k, l), w, l);
    }
  }

  /**
   * Clears column k below its next element, and multiplies {@code phase} by the phase that is left
   * there.
   */
  private void reflect(int k, int slot, Scalar phase) {
    for (int i = k + 1; i < n; i++) {
      v.set(i, slot, a.get(i, k), a.getImaginary(i, k));
    }
    double norm = Math.sqrt(Columns.dot(v, slot, v, slot, number).re);
    if (norm < 1e-140) {
      Columns.scale(v, slot, 0, 0);
      return;
    }
    offDiagonal[k] = norm;
    double first = v.get(k + 1, slot, number).abs();
    (first < 1e-140 ? number.set(1, 0) : number).normalize();
    phase.multiply(-number.re, -number.im).normalize();
    v.add(k + 1, slot, norm * number.re, norm * number.im);
    Columns.scale(v, slot, 1 / Math.sqrt(norm * (norm + first)), 0);

    // The rows above k are never read again.
    int top = k / Matrix.PADDING * Matrix.PADDING;
    for (int j = k + 1; j < n; j++) {
      Columns.addFrom(top, w, slot, v.get(j, slot), v.getImaginary(j, slot), a, j);
    }
    y.copyColumn(slot, v, 0, slot);
    for (int l = 0; l < slot; l++) {
      Columns.dot(w, l, v, slot, number);
      Columns.add(w, slot, -number.re, -number.im, v, l);
      Columns.dot(v, l, v, slot, number);
      Columns.add(w, slot, -number.re, -number.im, w, l);
      Columns.add(y, slot, -number.re, -number.im, y, l);
    }
    Columns.add(w, slot, -Columns.dot(v, slot, w, slot, number).re / 2, 0, v, slot);
  }

  private void flush(int first) {
    int rest = n - first;
    Matrix vAdjoint = v.adjoint();
    Matrix wAdjoint = w.adjoint();
    vAdjoint.scale(-1);
    wAdjoint.scale(-1);
    Gemm.addProduct(
        v.view().rows(first, rest),
        wAdjoint.view().columns(first, rest),
        a.view().rows(first, rest).columns(first, rest));
    Gemm.addProduct(
        w.view().rows(first, rest),
        vAdjoint.view().columns(first, rest),
        a.view().rows(first, rest).columns(first, rest));
    Gemm.multiply(basis.view().columns(first, rest), y.view().rows(first, rest), w.view());
    Gemm.addProduct(
        w.view(), vAdjoint.view().columns(first, rest), basis.view().columns(first, rest));
    v.clear();
    w.clear();
    y.clear();
  }
}
