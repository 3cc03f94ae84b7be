package dqmc.engine.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexField;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.FieldMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Seeded random shapes against Commons Math. */
class KernelsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private Matrix random(int rows, int columns) {
    Matrix matrix = new Matrix(rows, columns);
    IntStream.range(0, rows * columns)
        .forEach(k -> matrix.set(k % rows, k / rows, random.nextDouble(-1, 1)));
    return matrix;
  }

  private static RealMatrix plain(Matrix matrix) {
    RealMatrix plain = MatrixUtils.createRealMatrix(matrix.rows, matrix.columns);
    IntStream.range(0, matrix.rows)
        .forEach(
            i ->
                IntStream.range(0, matrix.columns)
                    .forEach(j -> plain.setEntry(i, j, matrix.get(i, j))));
    return plain;
  }

  @Test
  void productsAndTransposesOfAnyShape() {
    for (int trial = 0; trial < 100; trial++) {
      Matrix a = random(random.nextInt(1, 80), random.nextInt(1, 300));
      Matrix b = random(a.columns, random.nextInt(1, 20));
      Matrix product = random(a.rows, b.columns);
      Gemm.multiply(a, b, product);
      assertThat(plain(product).subtract(plain(a).multiply(plain(b))).getNorm()).isLessThan(1e-11);
      Matrix transpose = new Matrix(/* rows= */ a.columns, /* columns= */ a.rows);
      transpose.transposeFrom(a);
      assertThat(plain(transpose)).isEqualTo(plain(a).transpose());
    }
  }

  @Test
  void eliminationGivesTheDeterminantAndKeepsTheColumnSpace() {
    for (int trial = 0; trial < 60; trial++) {
      int n = random.nextInt(1, 70);
      Matrix square = random(n, n);
      Matrix below = random(n, n);
      Matrix stacked = new Matrix(2 * square.paddedRows, n);
      stacked.copyRows(0, square, 0, square.paddedRows);
      stacked.copyRows(square.paddedRows, below, 0, square.paddedRows);
      ColumnReduction reduction = new ColumnReduction(n);
      LogDeterminant determinant = new LogDeterminant();
      reduction.reduce(stacked, square.paddedRows, determinant);
      LUDecomposition lu = new LUDecomposition(plain(square));
      assertThat(
              reduction.permutationSign()
                  * phase(determinant).getReal()
                  * Math.exp(determinant.logMagnitude())
                  / lu.getDeterminant())
          .isCloseTo(1, within(1e-10));
      RealMatrix quotient = plain(below).multiply(lu.getSolver().getInverse());
      for (int j = 0; j < n; j++) {
        assertThat(stacked.get(square.paddedRows + n / 2, j))
            .isCloseTo(
                quotient.getEntry(n / 2, reduction.pivot(j)), within(1e-10 * quotient.getNorm()));
      }
    }
  }

  @Test
  void theTaylorExponentialMatchesTheSpectralOne() {
    Matrix a = random(13, 13);
    IntStream.range(0, 13)
        .forEach(i -> IntStream.range(0, i).forEach(j -> a.set(i, j, a.get(j, i))));
    assertThat(
            MatrixExponential.of(-0.9, a)
                .distance(new HermitianEigen(a.copy()).map(x -> Math.exp(-0.9 * x))))
        .isLessThan(1e-12);
  }

  private static Complex phase(LogDeterminant determinant) {
    Scalar phase = new Scalar().set(1, 0);
    determinant.turn(phase);
    return new Complex(phase.re, phase.im);
  }

  private Matrix randomComplex(int rows, int columns) {
    Matrix matrix = new Matrix(rows, columns, true);
    IntStream.range(0, rows * columns)
        .forEach(
            k ->
                matrix.set(k % rows, k / rows, random.nextDouble(-1, 1), random.nextDouble(-1, 1)));
    return matrix;
  }

  private static FieldMatrix<Complex> complex(Matrix matrix) {
    FieldMatrix<Complex> plain =
        MatrixUtils.createFieldMatrix(ComplexField.getInstance(), matrix.rows, matrix.columns);
    for (int i = 0; i < matrix.rows; i++) {
      for (int j = 0; j < matrix.columns; j++) {
        plain.setEntry(i, j, new Complex(matrix.get(i, j), matrix.getImaginary(i, j)));
      }
    }
    return plain;
  }

  @Test
  void complexProductsOfAnyShape() {
    for (int trial = 0; trial < 60; trial++) {
      int[] shape = {random.nextInt(1, 50), random.nextInt(1, 200), random.nextInt(1, 11)};
      Matrix a = randomComplex(shape[0], shape[1]).copyAs(trial % 4 != 1);
      Matrix b = randomComplex(shape[1], shape[2]).copyAs(trial % 4 != 2);
      Matrix sum = randomComplex(shape[0], shape[2]);
      FieldMatrix<Complex> expected = complex(a).multiply(complex(b)).add(complex(sum));
      Gemm.addProduct(a.view(), b.view(), sum.view());
      assertThat(Arrays.stream(complex(sum).subtract(expected).getData()).flatMap(Arrays::stream))
          .allMatch(z -> z.abs() < 1e-12);
    }
  }

  @Test
  void complexDeterminantsThreeWays() {
    for (int n = 1; n < 30; n += 2) {
      Matrix a = randomComplex(n, n);
      Complex expected = new FieldLUDecomposition<>(complex(a)).getDeterminant();
      SmallDeterminant small = new SmallDeterminant(n, true);
      Scalar number = new Scalar();
      for (int k = 0; k < n * n; k++) {
        small.set(k, a.get(k / n, k % n, number));
      }
      small.multiplyInto(number.set(1, 0), n);
      assertThat(new Complex(number.re, number.im).divide(expected).subtract(1).abs())
          .isLessThan(1e-9);

      ColumnReduction reduction = new ColumnReduction(n);
      LogDeterminant eliminated = new LogDeterminant();
      reduction.reduce(a.copy(), a.paddedRows, eliminated);
      Complex found =
          phase(eliminated)
              .multiply(reduction.permutationSign() * Math.exp(eliminated.logMagnitude()));
      assertThat(found.divide(expected).subtract(1).abs()).isLessThan(1e-9);

      LogDeterminant projected = new LogDeterminant();
      new Orthonormalization(n).reduce(a, projected);
      assertThat(projected.logMagnitude()).isCloseTo(Math.log(expected.abs()), within(1e-9));
    }
  }

  /** Also with repeated levels, and with blocks that no element joins. */
  @Test
  void hermitianEigenvectorsAreOrthonormalAndRebuildTheMatrix() {
    for (int n : new int[] {1, 2, 7, 32, 33, 65, 100}) {
      for (int block : new int[] {n, 3, 1}) {
        Matrix pattern = randomComplex(block, block);
        pattern.addScaled(1, pattern.adjoint());
        Matrix a = new Matrix(n, n, true);
        for (int first = 0; first + block <= n; first += block) {
          a.setBlock(first, first, pattern);
        }
        HermitianEigen eigen = new HermitianEigen(a.copy());
        assertThat(eigen.values).isSorted();
        assertThat(eigen.map(value -> value).distance(a)).isLessThan(1e-12);
        assertThat(eigen.map(value -> 1).distance(Matrix.identity(n, true))).isLessThan(1e-13);
      }
    }
  }

  @Test
  void theDistanceToANanIsNan() {
    Matrix a = random(5, 5);
    Matrix b = a.copy();
    b.set(3, 2, Double.NaN);
    assertThat(a.distance(b)).isNaN();
  }

  @Test
  void thePackagedBlasLoads() {
    assertThat(NativeBlas.description()).startsWith("OpenBLAS");
  }
}
