package dqmc.engine.internal.linalg;

/** e^A by scaling, Taylor series and squaring, which gives the same bits on every machine. */
public final class MatrixExponential {
  /** 0.5^16 / 16! is below rounding. */
  private static final int ORDER = 15;

  private MatrixExponential() {}

  /** e^{factor · matrix}. */
  public static Matrix of(double factor, Matrix matrix) {
    int n = matrix.rows;
    double norm = 0;
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum +=
            Math.abs(factor) * (Math.abs(matrix.get(i, j)) + Math.abs(matrix.getImaginary(i, j)));
      }
      norm = Math.max(norm, sum);
    }
    int squarings = Math.max(0, Math.getExponent(norm) + 2);
    Matrix result = Matrix.identity(n, matrix.isComplex());
    Matrix next = matrix.sibling(n, n);
    for (int order = ORDER; order >= 1; order--) {
      Gemm.multiply(result, matrix, next);
      next.scale(Math.scalb(factor, -squarings) / order);
      next.addToDiagonal(1);
      result.swap(next);
    }
    for (int i = 0; i < squarings; i++) {
      Gemm.multiply(result, result, next);
      result.swap(next);
    }
    return result;
  }
}
