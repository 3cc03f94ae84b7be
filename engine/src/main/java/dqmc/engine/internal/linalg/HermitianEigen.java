package dqmc.engine.internal.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.netlib.util.intW;

/** The eigenvalues, ascending, and the eigenvectors of a Hermitian matrix. */
public final class HermitianEigen {
  public final double[] values;
  public final Matrix vectors;

  /** Overwrites {@code matrix} with the eigenvectors. */
  public HermitianEigen(Matrix matrix) {
    int n = matrix.rows;
    vectors = matrix;
    double[] work = new double[1 + 70 * n + (matrix.isComplex() ? 1 : 2) * n * n];
    int[] integers = new int[3 + 5 * n];
    intW info = new intW(0);
    if (matrix.isComplex()) {
      Tridiagonal form = new Tridiagonal(matrix);
      values = form.diagonal;
      Matrix real = new Matrix(n, n);
      NativeBlas.lapack()
          .dstevd(
              "V",
              n,
              values,
              0,
              form.offDiagonal,
              0,
              real.data,
              real.at(0, 0),
              real.stride,
              work,
              0,
              work.length,
              integers,
              0,
              integers.length,
              info);
      Gemm.multiply(form.basis, real, vectors);
    } else {
      values = new double[n];
      NativeBlas.lapack()
          .dsyevd(
              "V",
              "L",
              n,
              matrix.data,
              matrix.at(0, 0),
              matrix.stride,
              values,
              0,
              work,
              0,
              work.length,
              integers,
              0,
              integers.length,
              info);
    }
    if (info.val != 0) {
      throw new ArithmeticException(
          "the eigenvalues did not converge (LAPACK code " + info.val + ")");
    }
  }

  /** f(A) = V f(λ) V†. */
  public Matrix map(DoubleUnaryOperator function) {
    Matrix scaled = vectors.copy();
    Columns.scale(scaled, Arrays.stream(values).map(function).toArray());
    Matrix result = vectors.sibling(values.length, values.length);
    Gemm.multiply(scaled, vectors.adjoint(), result);
    return result;
  }
}
