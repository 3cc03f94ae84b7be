package dqmc.analysis.scaling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The cubic spline that fits weighted points best, with its knots at their quantiles. */
final class MasterCurve {
  private static final int DEGREE = 3;

  final double chiSquared;

  private final double[] knots;
  private final RealVector coefficients;

  MasterCurve(double[] u, double[] v, double[] sigma, int size) {
    double[] sorted = Arrays.stream(u).sorted().toArray();
    int intervals = size - DEGREE;
    knots =
        IntStream.rangeClosed(-DEGREE, intervals + DEGREE)
            .mapToDouble(k -> quantile(sorted, Math.max(0, Math.min(1, k / (double) intervals))))
            .toArray();
    // A faint pull on each coefficient keeps the system regular where knots coincide.
    RealMatrix design = MatrixUtils.createRealMatrix(u.length + size, size);
    double[] target = new double[u.length + size];
    for (int i = 0; i < u.length; i++) {
      design.setRowVector(i, basis(u[i]).mapDivide(sigma[i]));
      target[i] = v[i] / sigma[i];
    }
    double pull = 1e-9 / Arrays.stream(sigma).max().orElseThrow();
    IntStream.range(0, size).forEach(k -> design.setEntry(u.length + k, k, pull));
    RealVector wanted = MatrixUtils.createRealVector(target);
    coefficients = new QRDecomposition(design).getSolver().solve(wanted);
    chiSquared =
        Math.pow(
            design
                .operate(coefficients)
                .getSubVector(0, u.length)
                .getDistance(wanted.getSubVector(0, u.length)),
            2);
  }

  private static double quantile(double[] sorted, double fraction) {
    double position = fraction * (sorted.length - 1);
    int below = Math.min((int) position, sorted.length - 2);
    return fraction == 1
        ? sorted[below + 1]
        : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
  }

  /** The B-splines at u, by the recursion of Cox and de Boor. */
  RealVector basis(double u) {
    int size = knots.length - DEGREE - 1;
    double[] b = new double[size + 1];
    int span = DEGREE;
    while (span < size - 1 && u > knots[span + 1]) {
      span++;
    }
    b[span] = 1;
    for (int degree = 1; degree <= DEGREE; degree++) {
      for (int k = span - degree; k <= span; k++) {
        b[k] = b[k] * rise(u, k, degree) + b[k + 1] * (1 - rise(u, k + 1, degree));
      }
    }
    return MatrixUtils.createRealVector(Arrays.copyOf(b, size));
  }

  private double rise(double u, int k, int degree) {
    double width = knots[k + degree] - knots[k];
    return width > 0 ? (u - knots[k]) / width : 0;
  }

  double at(double u) {
    return basis(u).dotProduct(coefficients);
  }
}
