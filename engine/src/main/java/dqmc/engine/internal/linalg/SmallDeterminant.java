package dqmc.engine.internal.linalg;

/** Determinants of a few rows, by elimination with partial pivoting. Not thread-safe. */
public final class SmallDeterminant {
  private final boolean isComplex;
  private final double[] re;
  private final double[] im;
  private final Scalar inverse = new Scalar();
  private final Scalar factor = new Scalar();

  public SmallDeterminant(int mostRows, boolean isComplex) {
    this.isComplex = isComplex;
    re = new double[mostRows * mostRows];
    im = new double[re.length];
  }

  /** Sets an element, counted row after row. */
  public void set(int index, Scalar value) {
    re[index] = value.re;
    im[index] = value.im;
  }

  /** Multiplies {@code product} by the determinant of the n × n elements, which are used up. */
  public void multiplyInto(Scalar product, int n) {
    if (n == 2) {
      product.multiply(
          re[0] * re[3] - re[1] * re[2] - (im[0] * im[3] - im[1] * im[2]),
          re[0] * im[3] + im[0] * re[3] - (re[1] * im[2] + im[1] * re[2]));
      return;
    }
    for (int k = 0; k < n; k++) {
      int best = k;
      for (int i = k + 1; i < n; i++) {
        best = size(i * n + k) > size(best * n + k) ? i : best;
      }
      if (best != k) {
        exchange(re, n, k, best);
        exchange(im, n, k, best);
      }
      product.multiply(re[k * n + k], im[k * n + k]);
      if (k + 1 == n || size(k * n + k) == 0) {
        return;
      }
      inverse.set(re[k * n + k], im[k * n + k]).invert();
      for (int i = k + 1; i < n; i++) {
        factor.set(re[i * n + k], im[i * n + k]).multiply(inverse);
        for (int j = k + 1; j < n; j++) {
          re[i * n + j] -= factor.re * re[k * n + j];
        }
        for (int j = k + 1; isComplex && j < n; j++) {
          re[i * n + j] += factor.im * im[k * n + j];
          im[i * n + j] -= factor.re * im[k * n + j] + factor.im * re[k * n + j];
        }
      }
    }
  }

  private double size(int index) {
    return Math.abs(re[index]) + Math.abs(im[index]);
  }

  /** One of the rows is negated, which keeps the determinant. */
  private static void exchange(double[] a, int n, int k, int other) {
    for (int j = k; j < n; j++) {
      double swapped = a[k * n + j];
      a[k * n + j] = a[other * n + j];
      a[other * n + j] = -swapped;
    }
  }
}
