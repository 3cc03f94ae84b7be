package dqmc.engine.internal.linalg;

import org.netlib.util.intW;

/** QR: X ← X R⁻¹ with orthonormal columns. Slower than elimination, and safer. */
public final class Orthonormalization {
  private final double[] reflectors;
  private final double[] work;
  private final intW info = new intW(0);
  private final Scalar overlap = new Scalar();

  public Orthonormalization(int columns) {
    reflectors = new double[columns];
    work = new double[64 * columns];
  }

  /** Replaces {@code x} by Q and multiplies {@code determinant} by det R. */
  public void reduce(Matrix x, LogDeterminant determinant) {
    if (x.isComplex()) {
      gramSchmidt(x, determinant);
      return;
    }
    int n = x.columns;
    int origin = x.at(0, 0);
    NativeBlas.lapack()
        .dgeqrf(x.rows, n, x.data, origin, x.stride, reflectors, 0, work, 0, work.length, info);
    for (int j = 0; j < n; j++) {
      determinant.multiply(x.get(j, j));
    }
    NativeBlas.lapack()
        .dorgqr(x.rows, n, n, x.data, origin, x.stride, reflectors, 0, work, 0, work.length, info);
  }

  /** The LAPACK binding is real. Projecting twice is as accurate as its reflections. */
  private void gramSchmidt(Matrix x, LogDeterminant determinant) {
    for (int j = 0; j < x.columns; j++) {
      for (int step = 0; step < 2 * j; step++) {
        Columns.dot(x, step % j, x, j, overlap);
        Columns.add(x, j, -overlap.re, -overlap.im, x, step % j);
      }
      double norm = Math.sqrt(Columns.dot(x, j, x, j, overlap).re);
      determinant.multiply(norm);
      Columns.scale(x, j, 1 / norm, 0);
    }
  }
}
