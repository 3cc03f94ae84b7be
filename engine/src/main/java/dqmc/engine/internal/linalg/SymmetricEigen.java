package dqmc.engine.internal.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.netlib.util.intW;

/** The eigenvalues, ascending, and the eigenvectors of a symmetric matrix. */
public final class SymmetricEigen {
  public final double[] values;
  public final Matrix vectors;

  /** Overwrites {@code matrix} with the eigenvectors. */
  public SymmetricEigen(Matrix matrix) {
    int n = matrix.rows;
    values = new double[n];
    vectors = matrix;
    double[] work = new double[1 + 70 * n + 2 * n * n];
    int[] integers = new int[3 + 5 * n];
    intW info = new intW(0);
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
    if (info.val != 0) {
      throw new ArithmeticException(
          "the eigenvalues did not converge (LAPACK code " + info.val + ")");
    }
  }

  /** f(A) = V f(λ) Vᵀ. */
  public Matrix map(DoubleUnaryOperator function) {
    int n = values.length;
    Matrix scaled = vectors.copy();
    scaled.scaleColumns(Arrays.stream(values).map(function).toArray());
    Matrix result = new Matrix(n, n);
    // Several threads may read one exact solution, so the vectors get a view of their own.
    Gemm.multiply(scaled.view(), new View().of(vectors).transposed(), result.view());
    return result;
  }
}
