package dqmc.engine.internal.green;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A square complex matrix with 400 digits: enough to multiply out B(β,0) at U = 8 and β = 40. */
final class PreciseMatrix {
  private static final MathContext DIGITS = new MathContext(400);

  record Precise(BigDecimal re, BigDecimal im) {
    static final Precise ZERO = new Precise(BigDecimal.ZERO, BigDecimal.ZERO);
    static final Precise ONE = new Precise(BigDecimal.ONE, BigDecimal.ZERO);

    Precise plus(Precise other) {
      return new Precise(re.add(other.re, DIGITS), im.add(other.im, DIGITS));
    }

    Precise times(Precise other) {
      return new Precise(
          re.multiply(other.re).subtract(im.multiply(other.im), DIGITS),
          re.multiply(other.im).add(im.multiply(other.re), DIGITS));
    }

    Precise negated() {
      return new Precise(re.negate(), im.negate());
    }

    BigDecimal norm() {
      return re.multiply(re).add(im.multiply(im), DIGITS);
    }

    Precise inverse() {
      return new Precise(re.divide(norm(), DIGITS), im.negate().divide(norm(), DIGITS));
    }

    double logMagnitude() {
      int exponent = norm().precision() - norm().scale();
      return (Math.log(norm().scaleByPowerOfTen(-exponent).doubleValue()) + exponent * Math.log(10))
          / 2;
    }

    Scalar phase() {
      BigDecimal size = re.abs().max(im.abs());
      return new Scalar()
          .set(re.divide(size, DIGITS).doubleValue(), im.divide(size, DIGITS).doubleValue())
          .normalize();
    }
  }

  private final Precise[][] rows;

  /** Set by {@link #inverse} on its result. */
  Precise invertedDeterminant = Precise.ONE;

  private PreciseMatrix(int size, BiFunction<Integer, Integer, Precise> element) {
    rows = new Precise[size][size];
    IntStream.range(0, size).forEach(i -> Arrays.setAll(rows[i], j -> element.apply(i, j)));
  }

  static PreciseMatrix of(Matrix matrix) {
    return new PreciseMatrix(
        matrix.rows,
        (i, j) ->
            new Precise(
                new BigDecimal(matrix.get(i, j)), new BigDecimal(matrix.getImaginary(i, j))));
  }

  PreciseMatrix times(PreciseMatrix other) {
    return new PreciseMatrix(
        rows.length,
        (i, j) ->
            IntStream.range(0, rows.length)
                .mapToObj(k -> rows[i][k].times(other.rows[k][j]))
                .reduce(Precise.ZERO, Precise::plus));
  }

  PreciseMatrix plusIdentity() {
    return new PreciseMatrix(
        rows.length, (i, j) -> i.equals(j) ? rows[i][j].plus(Precise.ONE) : rows[i][j]);
  }

  /** Gauss–Jordan in place; the digits to spare make pivoting unnecessary. */
  PreciseMatrix inverse() {
    PreciseMatrix result = new PreciseMatrix(rows.length, (i, j) -> rows[i][j]);
    Precise[][] a = result.rows;
    for (int k = 0; k < a.length; k++) {
      Precise[] pivotRow = a[k];
      result.invertedDeterminant = result.invertedDeterminant.times(pivotRow[k]);
      Precise inverse = pivotRow[k].inverse();
      pivotRow[k] = Precise.ONE;
      Arrays.setAll(pivotRow, j -> pivotRow[j].times(inverse));
      for (int i = 0; i < a.length; i++) {
        if (i != k) {
          Precise[] row = a[i];
          Precise factor = row[k].negated();
          row[k] = Precise.ZERO;
          Arrays.setAll(row, j -> row[j].plus(factor.times(pivotRow[j])));
        }
      }
    }
    return result;
  }

  Matrix rounded(boolean isComplex) {
    Matrix matrix = new Matrix(rows.length, rows.length, isComplex);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        matrix.set(i, j, rows[i][j].re.doubleValue(), rows[i][j].im.doubleValue());
      }
    }
    return matrix;
  }
}
