package dqmc.engine.internal.linalg;

import java.util.stream.Stream;

/**
 * The coefficients p_n of det(G + z (1 − G)) = Σ p_n zⁿ. For a Green's function G, p_n is the share
 * of its weight that has n electrons. They span many orders of magnitude, so they are found from
 * the values on a circle |z| = r, on which the wanted p_n rⁿ should be among the largest.
 */
public final class NumberWeights {
  /** Smaller coefficients, relative to the largest value on the circle, are rounding. */
  public static final double NOISE = 1e-13;

  /** Stands for a zero below the diagonal, by which Hyman's method divides. */
  private static final double TINY = 1e-30;

  private static final double HUGE = 1e100;

  /** The column of p_n rⁿ e^{−logScale}, as of the last {@link #expand}. */
  public final Matrix scaled;

  public double logScale;

  private final int size;
  private final Matrix hessenberg;
  private final Matrix multipliers;

  /** A row for each point on the circle. */
  private final Matrix solution;

  private final Matrix shifts;
  private final Matrix waves;
  private final LogDeterminant[] values;
  private final LogDeterminant subdiagonal = new LogDeterminant();
  private final Scalar number = new Scalar();
  private final Scalar other = new Scalar();
  private double expandedAt = Double.NaN;

  public NumberWeights(int size, boolean isComplex) {
    this.size = size;
    int points = size + 1;
    hessenberg = new Matrix(size, size, isComplex);
    multipliers = hessenberg.sibling(size, 1);
    solution = new Matrix(points, points, true);
    shifts = solution.sibling(points, 1);
    scaled = shifts.copy();
    values = Stream.generate(LogDeterminant::new).limit(points).toArray(LogDeterminant[]::new);
    waves = solution.copy();
    for (int k = 0; k < points * points; k++) {
      number.setPhase(-angle(k / points) * (k % points));
      waves.set(k % points, k / points, number.re / points, number.im / points);
    }
  }

  /** The points lie between the roots of unity, so that none is z = 1. */
  private double angle(int point) {
    return 2 * Math.PI * (point + 0.5) / (size + 1);
  }

  /** Takes a G, and makes it zero below its subdiagonal by a similarity, with pivoting. */
  public void load(Matrix green) {
    Matrix t = hessenberg;
    t.copyFrom(green);
    expandedAt = Double.NaN;
    subdiagonal.reset();
    for (int k = 0, next = 1; next < size; k++, next++) {
      int pivot = next;
      for (int i = next + 1; i < size; i++) {
        pivot = magnitude(t, i, k) > magnitude(t, pivot, k) ? i : pivot;
      }
      exchange(pivot, next);
      if (magnitude(t, next, k) < TINY) {
        t.set(next, k, TINY, 0);
      }
      subdiagonal.multiply(t.get(next, k, number).multiply(-1));
      multipliers.clear();
      t.get(next, k, other).invert();
      for (int i = next + 1; i < size; i++) {
        t.get(i, k, number).multiply(other);
        multipliers.set(i, 0, number.re, number.im);
      }
      for (int j = next; j < size; j++) {
        Columns.add(t, j, -t.get(next, j), -t.getImaginary(next, j), multipliers, 0);
      }
      for (int i = next + 1; i < size; i++) {
        Columns.add(t, next, multipliers.get(i, 0), multipliers.getImaginary(i, 0), t, i);
      }
    }
  }

  private static double magnitude(Matrix x, int row, int column) {
    return Math.abs(x.get(row, column)) + Math.abs(x.getImaginary(row, column));
  }

  private void exchange(int a, int b) {
    Matrix t = hessenberg;
    multipliers.copyColumn(0, t, 0, a);
    t.copyColumn(a, t, 0, b);
    t.copyColumn(b, multipliers, 0, 0);
    for (int j = 0; j < size; j++) {
      t.get(a, j, number);
      t.set(a, j, t.get(b, j), t.getImaginary(b, j));
      t.set(b, j, number.re, number.im);
    }
  }

  /** Sets {@link #scaled} and {@link #logScale} for the circle with this ln r. */
  public void expand(double logRadius) {
    if (logRadius == expandedAt) {
      return;
    }
    expandedAt = logRadius;
    evaluate(Math.exp(logRadius));
    logScale = Double.NEGATIVE_INFINITY;
    for (LogDeterminant value : values) {
      logScale = Math.max(logScale, value.logMagnitude());
    }
    scaled.clear();
    for (int point = 0; point <= size; point++) {
      double magnitude = Math.exp(values[point].logMagnitude() - logScale);
      if (magnitude > 0) {
        values[point].turn(number.set(1, 0));
        Columns.add(scaled, 0, magnitude * number.re, magnitude * number.im, waves, point);
      }
    }
    for (int n = 0; n <= size; n++) {
      if (magnitude(scaled, n, 0) < NOISE) {
        scaled.set(n, 0, 0, 0);
      }
    }
  }

  /**
   * The determinant is (1 − z)^size det(T + w), with w = z/(1 − z). Hyman's method finds the row
   * that T + w takes to a multiple of the last unit vector, and that multiple gives the
   * determinant.
   */
  private void evaluate(double radius) {
    solution.clear();
    for (int point = 0; point <= size; point++) {
      number.setPhase(angle(point)).multiply(radius);
      other.set(1 - number.re, -number.im);
      values[point].set(subdiagonal);
      values[point].multiplyByPower(other, size);
      number.multiply(other.invert());
      shifts.set(point, 0, number.re, number.im);
      solution.set(point, 0, 1);
    }
    for (int k = 0; k < size; k++) {
      Columns.multiply(solution, k + 1, solution, k, shifts, 0);
      for (int j = 0; j <= k; j++) {
        Columns.add(
            solution, k + 1, hessenberg.get(j, k), hessenberg.getImaginary(j, k), solution, j);
      }
      if (k + 1 < size) {
        hessenberg.get(k + 1, k, number).invert();
        Columns.scale(solution, k + 1, -number.re, -number.im);
        keepInRange(k + 1);
      }
    }
    for (int point = 0; point <= size; point++) {
      values[point].multiply(solution.get(point, size, number));
    }
  }

  private void keepInRange(int last) {
    for (int point = 0; point <= size; point++) {
      if (magnitude(solution, point, last) > HUGE) {
        values[point].multiply(HUGE);
        for (int j = 0; j <= last; j++) {
          solution.get(point, j, number).multiply(1 / HUGE);
          solution.set(point, j, number.re, number.im);
        }
      }
    }
  }
}
