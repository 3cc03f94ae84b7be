package dqmc.engine.internal.linalg;

import static dqmc.engine.internal.linalg.Simd.LANES;
import static dqmc.engine.internal.linalg.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * Products and sums of whole matrices, element by element (∘). Short loops end on {@code !=}, which
 * keeps the JIT from unrolling them.
 */
public final class Elementwise {
  private Elementwise() {}

  /** Y = A∘B. */
  public static void multiply(Matrix y, Matrix a, Matrix b) {
    if (y.isComplex()) {
      for (int j = 0; j < y.columns; j++) {
        Columns.multiply(y, j, a, j, b, j);
      }
      return;
    }
    for (int i = y.at(0, 0); i < y.data.length; i += LANES) {
      fromArray(SPECIES, a.data, i).mul(fromArray(SPECIES, b.data, i)).intoArray(y.data, i);
    }
  }

  /** Y = A∘B + C∘D + m₁ m₀ᵀ, where m₀ and m₁ are the columns of M. */
  public static void contract(Matrix y, Matrix a, Matrix b, Matrix c, Matrix d, Matrix m) {
    if (!y.isComplex()) {
      contract(y, a.data, b.data, c.data, d.data, m);
      return;
    }
    for (int j = 0; j < y.columns; j++) {
      Columns.multiply(y, j, a, j, b, j);
      Columns.addProduct(y, j, c, j, d, j);
      Columns.add(y, j, m.get(j, 0), m.getImaginary(j, 0), m, 1);
    }
  }

  private static void contract(Matrix y, double[] a, double[] b, double[] c, double[] d, Matrix m) {
    double[] ys = y.data;
    double[] ms = m.data;
    for (int j = 0, first = m.at(0, 1), end = first + y.paddedRows; j < y.columns; j++) {
      DoubleVector factor = broadcast(SPECIES, m.get(j, 0));
      for (int i = first, across = y.at(0, j) - first; i != end; i += LANES) {
        int at = i + across;
        fromArray(SPECIES, a, at)
            .fma(
                fromArray(SPECIES, b, at),
                fromArray(SPECIES, c, at)
                    .fma(fromArray(SPECIES, d, at), fromArray(SPECIES, ms, i).mul(factor)))
            .intoArray(ys, at);
      }
    }
  }

  /**
   * From the given element on, Y gains so many columns of X, from {@code source} on, padding
   * included.
   */
  public static void addBlock(Matrix y, int row, int column, Matrix x, int source, int count) {
    double[] xs = x.data;
    double[] ys = y.data;
    int rows = x.paddedRows;
    for (int part = 0; part * rows < x.height; part++) {
      int from = x.at(part * x.imaginary, source);
      int to = y.at(part * y.imaginary + row, column);
      for (int j = 0; j < count; j++, from += x.stride, to += y.stride) {
        for (int i = 0; i != rows; i += LANES) {
          fromArray(SPECIES, xs, from + i)
              .add(fromArray(SPECIES, ys, to + i))
              .intoArray(ys, to + i);
        }
      }
    }
  }
}
