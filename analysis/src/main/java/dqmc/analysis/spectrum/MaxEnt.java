package dqmc.analysis.spectrum;

import dqmc.analysis.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Maximum-entropy continuation, with a default model m.
 *
 * <p>In the basis where the data g have unit covariance, the minimum of χ²/2 − αS is A = m e^{Kᵀλ},
 * where λ minimizes the convex α|λ|²/2 + Σ A − λ·g; Newton's method finds it. Of a falling series
 * of α, the largest is taken whose χ² is within one standard deviation, √(2n), of the lowest.
 */
public final class MaxEnt {
  private final Problem problem;
  private final RealMatrix kernel;
  private final Stage chosen;
  private final double[][] rows;

  private record Stage(double alpha, RealVector lambda, double chiSquared) {}

  MaxEnt(Problem problem) {
    this.problem = problem;
    kernel = problem.kernel;
    rows = kernel.getData();
    List<Stage> stages = new ArrayList<>();
    RealVector lambda = problem.data.mapMultiply(0);
    for (double alpha = Math.max(1, Math.pow(kernel.getFrobeniusNorm(), 2));
        alpha > 1e-3;
        alpha /= 1.5) {
      lambda = newton(problem.data, lambda, alpha);
      stages.add(new Stage(alpha, lambda, problem.chiSquared(weights(lambda))));
    }
    double lowest = stages.stream().mapToDouble(Stage::chiSquared).min().orElseThrow();
    int n = kernel.getRowDimension();
    // Where the model cannot fit the data, the tolerance grows with the misfit.
    double tolerance = Math.sqrt(2.0 * n) * Math.max(1, lowest / n);
    chosen =
        stages.stream()
            .filter(stage -> stage.chiSquared <= lowest + tolerance)
            .findFirst()
            .orElseThrow();
  }

  /** The weights of the poles for these data or ones near them, at the α that was chosen. */
  RealVector solve(RealVector data) {
    return weights(newton(data, chosen.lambda, chosen.alpha));
  }

  /** e^{−τω}/(1 + e^{−βω}), with no positive exponent. */
  static double kernel(double tau, double omega, double beta) {
    return Math.exp((omega > 0 ? -tau : beta - tau) * omega)
        / (1 + Math.exp(-beta * Math.abs(omega)));
  }

  /**
   * A(ω) of a Green's function with a flat default model, on {@code points} frequencies from
   * −omegaMax to omegaMax. G must be positive.
   */
  public static Spectrum of(
      double[] tau, List<Estimate> green, double beta, double omegaMax, int points) {
    return new Continuation(omegaMax, points, Continuation.Method.MAXIMUM_ENTROPY, omega -> 1)
        .fermionic(tau, green, beta);
  }

  private RealVector weights(RealVector lambda) {
    return kernel
        .preMultiply(lambda)
        .map(exponent -> Math.exp(Math.min(exponent, 300)))
        .ebeMultiply(problem.prior);
  }

  private double dual(RealVector data, RealVector lambda, double alpha) {
    return alpha * lambda.dotProduct(lambda) / 2
        + weights(lambda).getL1Norm()
        - lambda.dotProduct(data);
  }

  private RealVector newton(RealVector data, RealVector start, double alpha) {
    RealVector lambda = start;
    int n = data.getDimension();
    for (int iteration = 0; iteration < 50; iteration++) {
      RealVector weights = weights(lambda);
      RealVector gradient = lambda.mapMultiply(alpha).add(kernel.operate(weights)).subtract(data);
      if (gradient.getNorm() < 1e-3) {
        break;
      }
      RealMatrix hessian = curvature(weights.toArray());
      double shift = alpha + 1e-15 * hessian.getTrace();
      IntStream.range(0, n).forEach(i -> hessian.addToEntry(i, i, shift));
      RealVector step = new CholeskyDecomposition(hessian, 1, 0).getSolver().solve(gradient);
      double before = dual(data, lambda, alpha);
      double slack = 1e-13 * (1 + lambda.getNorm() * data.getNorm());
      double length = 1;
      while (length > 1e-9
          && !(dual(data, lambda.combine(1, -length, step), alpha) <= before + slack)) {
        length /= 2;
      }
      lambda = lambda.combine(1, -length, step);
    }
    return lambda;
  }

  /** K diag(weights) Kᵀ. */
  private RealMatrix curvature(double[] weights) {
    double[][] product = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
          sum += rows[i][k] * weights[k] * rows[j][k];
        }
        product[i][j] = sum;
        product[j][i] = sum;
      }
    }
    return MatrixUtils.createRealMatrix(product);
  }
}
