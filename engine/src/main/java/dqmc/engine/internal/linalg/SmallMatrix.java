package dqmc.engine.internal.linalg;

/** A square complex matrix of a few rows, stored row after row. Its size can change in place. */
public final class SmallMatrix {
  public final double[] re;
  public final double[] im;
  public int size;

  public SmallMatrix(int capacity) {
    re = new double[capacity * capacity];
    im = new double[re.length];
    size = capacity;
  }

  /** Makes it a zero matrix of this size. */
  public SmallMatrix clear(int rows) {
    size = rows;
    for (int k = 0; k < rows * rows; k++) {
      re[k] = 0;
      im[k] = 0;
    }
    return this;
  }

  public void set(int row, int column, Scalar value) {
    re[row * size + column] = value.re;
    im[row * size + column] = value.im;
  }

  public void addToDiagonal(double value) {
    for (int k = 0; k < size; k++) {
      re[k * size + k] += value;
    }
  }

  /** Sets it to the product of two others. */
  public void setProduct(SmallMatrix a, SmallMatrix b) {
    int n = a.size;
    clear(n);
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        addRow(i, a.re[i * n + k], a.im[i * n + k], b, k);
      }
    }
  }

  /** A row gains a multiple of a row of {@code source}. */
  void addRow(int row, double real, double imaginary, SmallMatrix source, int sourceRow) {
    if (real == 0 && imaginary == 0) {
      return;
    }
    for (int j = 0, to = row * size, from = sourceRow * size; j < size; j++) {
      double x = source.re[from + j];
      double y = source.im[from + j];
      re[to + j] += real * x - imaginary * y;
      im[to + j] += real * y + imaginary * x;
    }
  }

  void scaleRow(int row, Scalar factor) {
    for (int k = row * size; k < (row + 1) * size; k++) {
      double x = re[k];
      re[k] = factor.re * x - factor.im * im[k];
      im[k] = factor.re * im[k] + factor.im * x;
    }
  }

  void swapRows(int row, int other) {
    for (int j = 0, a = row * size, b = other * size; j < size; j++) {
      double x = re[a + j];
      double y = im[a + j];
      re[a + j] = re[b + j];
      im[a + j] = im[b + j];
      re[b + j] = x;
      im[b + j] = y;
    }
  }
}
