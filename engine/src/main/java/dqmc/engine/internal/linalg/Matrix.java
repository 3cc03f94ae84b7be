package dqmc.engine.internal.linalg;

import static dqmc.engine.internal.linalg.Simd.LANES;
import static dqmc.engine.internal.linalg.Simd.load;
import static dqmc.engine.internal.linalg.Simd.splat;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** A column-major matrix whose columns are padded with zeros to whole vectors. */
public final class Matrix {
  public static final int PADDING = 8;

  /** With -XX:ObjectAlignmentInBytes=64, a 16-byte header and six doubles end on a cache line. */
  private static final int ORIGIN = 6;

  public final int rows;
  public final int columns;
  public final int paddedRows;
  public final int stride;

  /** Changes when two matrices {@link #swap}. */
  public double[] data;

  private final View view = new View();

  public Matrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    paddedRows = padded(rows);
    // A stride of a power of two would map a row onto a few cache sets.
    stride = paddedRows % 32 == 0 && paddedRows > 32 ? paddedRows + PADDING : paddedRows;
    data = new double[Math.addExact(ORIGIN, Math.multiplyExact(stride, columns))];
  }

  public static Matrix identity(int size) {
    Matrix identity = new Matrix(size, size);
    identity.addToDiagonal(1);
    return identity;
  }

  public static int padded(int length) {
    return (length + PADDING - 1) / PADDING * PADDING;
  }

  /** All of this matrix. Each call aims the same view again, so two blocks need a second one. */
  public View view() {
    return view.of(this);
  }

  /** The index of an element in {@link #data}. */
  public int at(int row, int column) {
    return ORIGIN + row + column * stride;
  }

  public double get(int row, int column) {
    return data[at(row, column)];
  }

  public void set(int row, int column, double value) {
    data[at(row, column)] = value;
  }

  public void add(int row, int column, double value) {
    data[at(row, column)] += value;
  }

  public void addToDiagonal(double value) {
    for (int i = 0; i < columns; i++) {
      add(i, i, value);
    }
  }

  public void clear() {
    Arrays.fill(data, 0);
  }

  public Matrix copy() {
    Matrix copy = new Matrix(rows, columns);
    copy.copyFrom(this);
    return copy;
  }

  public void copyFrom(Matrix sameShape) {
    System.arraycopy(sameShape.data, 0, data, 0, data.length);
  }

  /** Copies {@code count} rows of every column; a multiple of the padding. */
  public void copyRows(int row, Matrix source, int sourceRow, int count) {
    for (int j = 0; j < columns; j++) {
      Simd.copy(count, source.data, source.at(sourceRow, j), data, at(row, j));
    }
  }

  /** Sets a column to one of {@code source}, from the given row of that on. */
  public void copyColumn(int column, Matrix source, int sourceRow, int sourceColumn) {
    Simd.copy(paddedRows, source.data, source.at(sourceRow, sourceColumn), data, at(0, column));
  }

  /** Adds a multiple of a column of {@code source} to one of this matrix. */
  public void addColumn(int column, double factor, Matrix source, int sourceColumn) {
    Simd.addScaled(
        paddedRows, factor, source.data, source.at(0, sourceColumn), data, at(0, column));
  }

  /** X ← X + factor · Y. */
  public void addScaled(double factor, Matrix sameShape) {
    Simd.addScaled(stride * columns, factor, sameShape.data, ORIGIN, data, ORIGIN);
  }

  /** Fills this matrix from the part of a larger one that starts at the given element. */
  public void copyBlock(Matrix source, int row, int column) {
    for (int j = 0; j < columns; j++) {
      System.arraycopy(source.data, source.at(row, column + j), data, at(0, j), rows);
    }
  }

  /** Exchanges contents without copying. */
  public void swap(Matrix sameShape) {
    double[] mine = data;
    data = sameShape.data;
    sameShape.data = mine;
  }

  public void scale(double factor) {
    Simd.scale(stride * columns, factor, data, ORIGIN, data, ORIGIN);
  }

  /** X ← 1 − X. */
  public void subtractFromIdentity() {
    scale(-1);
    addToDiagonal(1);
  }

  /** X ← X diag(factors). */
  public void scaleColumns(double[] factors) {
    for (int j = 0; j < columns; j++) {
      Simd.scale(paddedRows, factors[j], data, at(0, j), data, at(0, j));
    }
  }

  /** X ← diag(left) X diag(right); {@code left} has the padded length. */
  public void scaleBothSides(double[] left, double[] right) {
    double[] x = data;
    for (int j = 0; j < columns; j++) {
      DoubleVector factor = splat(right[j]);
      int column = at(0, j);
      for (int i = 0; i < paddedRows; i += LANES) {
        load(x, column + i).mul(load(left, i).mul(factor)).intoArray(x, column + i);
      }
    }
  }

  /** Sets the part that this matrix shares with the transpose of {@code source}. */
  public void transposeFrom(Matrix source) {
    int height = Math.min(rows, source.columns);
    int width = Math.min(columns, source.rows);
    double[] from = source.data;
    double[] to = data;
    int step = source.stride;
    int j = 0;
    for (; j + 4 <= width; j += 4) {
      int t0 = at(0, j);
      int t1 = t0 + stride;
      int t2 = t1 + stride;
      int t3 = t2 + stride;
      for (int i = 0, s = source.at(j, 0); i < height; i++, s += step) {
        to[t0 + i] = from[s];
        to[t1 + i] = from[s + 1];
        to[t2 + i] = from[s + 2];
        to[t3 + i] = from[s + 3];
      }
    }
    for (; j < width; j++) {
      for (int i = 0; i < height; i++) {
        to[at(i, j)] = from[source.at(j, i)];
      }
    }
  }

  /** Sets the first rows to the listed rows of {@code source}. */
  public void gatherRows(Matrix source, int[] sourceRows, int count) {
    double[] from = source.data;
    double[] to = data;
    for (int j = 0; j < columns; j++) {
      for (int i = 0, s = source.at(0, j), t = at(0, j); i < count; i++) {
        to[t + i] = from[s + sourceRows[i]];
      }
    }
  }

  /** Sets the first columns to the listed rows of {@code source}. */
  public void transposeRows(Matrix source, int[] sourceRows, int count) {
    for (int j = 0; j < count; j++) {
      source.readRow(sourceRows[j], data, at(0, j));
    }
  }

  public void readRow(int row, double[] target, int offset) {
    double[] from = data;
    for (int j = 0, s = at(row, 0); j < columns; j++, s += stride) {
      target[offset + j] = from[s];
    }
  }

  /** Transposes a square matrix, overwriting {@code scratch}. */
  public void transpose(Matrix scratch) {
    scratch.transposeFrom(this);
    swap(scratch);
  }

  /** The largest magnitude of an element of the difference; NaN if either holds one. */
  public double distance(Matrix sameShape) {
    DoubleVector worst = splat(0);
    double[] x = data;
    double[] y = sameShape.data;
    for (int i = ORIGIN; i < x.length; i += LANES) {
      worst = worst.max(load(x, i).sub(load(y, i)).abs());
    }
    return worst.reduceLanes(VectorOperators.MAX);
  }

  public double largestMagnitude() {
    return Math.abs(data[ORIGIN + Simd.indexOfLargest(stride * columns, data, ORIGIN)]);
  }

  /** Zeroes what is far below rounding, before it decays into slow subnormal numbers. */
  public void dropNegligible() {
    // Adding and subtracting 2^-300 rounds away all that is smaller than 2^-353.
    DoubleVector floor = splat(0x1p-300);
    double[] x = data;
    for (int i = ORIGIN; i < x.length; i += LANES) {
      load(x, i).add(floor).sub(floor).intoArray(x, i);
    }
  }
}
