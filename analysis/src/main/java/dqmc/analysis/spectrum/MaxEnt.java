package dqmc.analysis.spectrum;

import dqmc.analysis.Covariance;
import dqmc.analysis.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Maximum-entropy continuation of G(τ) = ∫dω A(ω) e^{−τω}/(1 + e^{−βω}), with a flat default model.
 *
 * <p>In the basis where the data g have unit covariance, the minimum of χ²/2 − αS is A = m e^{Kᵀλ},
 * where λ minimizes the convex α|λ|²/2 + Σ A − λ·g; Newton's method finds it. Of a falling series
 * of α, the largest is taken whose χ² is within one standard deviation, √(2n), of the lowest.
 */
public final class MaxEnt {
  /**
   * More points than this add nothing: the kernel has only a few dozen singular values above
   * rounding.
   */
  private static final int MOST_TIMES = 61;

  /**
   * Symmetries make some combinations of the data exact, but only to the accuracy of the Green's
   * functions.
   */
  private static final double SMALLEST_ERROR = 1e-6;

  /** The share of β by which times that were written with few digits can miss it. */
  private static final double ROUNDED = 1e-3;

  private final RealMatrix kernel;
  private final RealVector data;
  private final double defaultWeight;

  private MaxEnt(double[] tau, List<Estimate> green, double beta, double[] omega) {
    RealMatrix raw = MatrixUtils.createRealMatrix(tau.length, omega.length);
    IntStream.range(0, tau.length)
        .forEach(
            i -> raw.setRow(i, Arrays.stream(omega).map(w -> kernel(tau[i], w, beta)).toArray()));
    RealMatrix covariance = MatrixUtils.createRealMatrix(Covariance.of(green));
    double largest = covariance.getTrace();
    double floor = Math.max(SMALLEST_ERROR * SMALLEST_ERROR, 1e-7 * largest);
    // Scaled to order 1, where the eigensolver's tolerances apply.
    RealMatrix regular =
        covariance
            .add(covariance.transpose())
            .scalarMultiply(0.5)
            .add(MatrixUtils.createRealIdentityMatrix(tau.length).scalarMultiply(floor));
    EigenDecomposition eigen =
        new EigenDecomposition(regular.scalarMultiply(1 / (largest + floor)));
    RealMatrix whitening =
        MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(eigen.getRealEigenvalues())
                    .map(v -> 1 / Math.sqrt(v * (largest + floor)))
                    .toArray())
            .multiply(eigen.getVT());
    kernel = whitening.multiply(raw);
    data =
        whitening.operate(
            MatrixUtils.createRealVector(green.stream().mapToDouble(Estimate::getMean).toArray()));
    defaultWeight = 1.0 / omega.length;
  }

  /** e^{−τω}/(1 + e^{−βω}), with no positive exponent. */
  static double kernel(double tau, double omega, double beta) {
    return Math.exp((omega > 0 ? -tau : beta - tau) * omega)
        / (1 + Math.exp(-beta * Math.abs(omega)));
  }

  /** The spectrum on {@code points} frequencies from −omegaMax to omegaMax. G must be positive. */
  public static Spectrum of(
      double[] tau, List<Estimate> green, double beta, double omegaMax, int points) {
    if (tau.length != green.size() || tau.length < 4) {
      throw new IllegalArgumentException("a continuation needs G at 4 or more times");
    }
    DoubleSummaryStatistics times = Arrays.stream(tau).summaryStatistics();
    if (!(times.getMin() >= 0 && times.getMax() <= beta * (1 + ROUNDED))) {
      throw new IllegalArgumentException(
          "a continuation needs all times between 0 and beta = %s, but they run from %s to %s"
              .formatted(beta, times.getMin(), times.getMax()));
    }
    if (!(omegaMax > 0 && Double.isFinite(omegaMax)) || points < 10 || points > 10_000) {
      throw new IllegalArgumentException(
          "a continuation needs a positive omegaMax and 10 to 10000 frequencies");
    }
    if (Stream.of(1, -1)
        .allMatch(
            sign ->
                green.stream()
                    .anyMatch(g -> sign * g.getMean() > 6 * g.getError() + SMALLEST_ERROR))) {
      throw new IllegalArgumentException(
          "G takes both signs, so its spectrum does too, which maximum entropy cannot find; continue a G between an operator and its own conjugate");
    }
    if (!green.stream().allMatch(g -> Double.isFinite(g.getMean() + g.getError()))
        || Estimate.sum(green).getMean() <= 0) {
      throw new IllegalArgumentException(
          "G must be finite, and positive as in <c(tau) c+(0)>; if yours is negative, change its sign");
    }
    double[] omega =
        IntStream.range(0, points)
            .mapToDouble(k -> omegaMax * (2.0 * k / (points - 1) - 1))
            .toArray();
    int[] kept = thin(green);
    MaxEnt problem =
        new MaxEnt(
            Arrays.stream(kept).mapToDouble(i -> Math.min(tau[i], beta)).toArray(),
            Arrays.stream(kept).mapToObj(green::get).toList(),
            beta,
            omega);
    RealVector weights = problem.solve();
    return new Spectrum(
        omega,
        weights.mapDivide(omega[1] - omega[0]).toArray(),
        problem.chiSquared(weights),
        kept.length,
        doubtBeta(weights.getL1Norm(), times, beta));
  }

  /** The weight is G(0) + G(β). Data that end before β leave it open, and a wrong β shows in it. */
  private static List<String> doubtBeta(double weight, DoubleSummaryStatistics times, double beta) {
    double lastTime = times.getMax();
    // Many codes leave out only the point at β, which costs some accuracy in the weight.
    boolean lacksOnePoint =
        Math.abs(lastTime * times.getCount() / (times.getCount() - 1) - beta) <= ROUNDED * beta;
    return lastTime >= beta * (1 - ROUNDED) || Math.abs(weight - 1) <= (lacksOnePoint ? 0.25 : 0.05)
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "the spectrum has the weight %.3g, where an electron's has 1, and the data end at tau = %.6g, before beta = %.6g; check beta, and the normalization of G",
                weight,
                lastTime,
                beta));
  }

  /** Keeps few enough times for the bins to fix their covariance, more of them near both ends. */
  private static int[] thin(List<Estimate> green) {
    int n = green.size();
    int bins = Covariance.degreesOfFreedom(green);
    int most =
        Covariance.areCorrelated(green)
            ? Math.max(5, Math.min(MOST_TIMES, bins / 6))
            : 4 * MOST_TIMES;
    if (n <= most) {
      return IntStream.range(0, n).toArray();
    }
    return IntStream.range(0, most)
        .map(k -> (int) Math.round((n - 1) * (1 - Math.cos(Math.PI * k / (most - 1))) / 2))
        .distinct()
        .toArray();
  }

  private RealVector solve() {
    List<RealVector> spectra = new ArrayList<>();
    RealVector lambda = data.mapMultiply(0);
    for (double alpha = Math.pow(kernel.getFrobeniusNorm(), 2); alpha > 1e-3; alpha /= 1.5) {
      lambda = newton(lambda, alpha);
      spectra.add(weights(lambda));
    }
    double lowest = spectra.stream().mapToDouble(this::chiSquared).min().orElseThrow();
    // Where the model cannot fit the data, the tolerance grows with the misfit.
    double tolerance =
        Math.sqrt(2.0 * data.getDimension()) * Math.max(1, lowest / data.getDimension());
    return spectra.stream()
        .filter(weights -> chiSquared(weights) <= lowest + tolerance)
        .findFirst()
        .orElseThrow();
  }

  private RealVector weights(RealVector lambda) {
    return kernel
        .preMultiply(lambda)
        .map(exponent -> defaultWeight * Math.exp(Math.min(exponent, 300)));
  }

  private double chiSquared(RealVector weights) {
    return Math.pow(kernel.operate(weights).getDistance(data), 2);
  }

  private double dual(RealVector lambda, double alpha) {
    return alpha * lambda.dotProduct(lambda) / 2
        + weights(lambda).getL1Norm()
        - lambda.dotProduct(data);
  }

  private RealVector newton(RealVector start, double alpha) {
    RealVector lambda = start;
    int n = data.getDimension();
    for (int iteration = 0; iteration < 50; iteration++) {
      RealVector weights = weights(lambda);
      RealVector gradient = lambda.mapMultiply(alpha).add(kernel.operate(weights)).subtract(data);
      if (gradient.getNorm() < 1e-3) {
        break;
      }
      RealMatrix scaled = kernel.copy();
      IntStream.range(0, weights.getDimension())
          .forEach(
              k ->
                  scaled.setColumnVector(
                      k, kernel.getColumnVector(k).mapMultiply(Math.sqrt(weights.getEntry(k)))));
      RealMatrix hessian = scaled.multiply(scaled.transpose());
      double shift = alpha + 1e-15 * hessian.getTrace();
      IntStream.range(0, n).forEach(i -> hessian.addToEntry(i, i, shift));
      RealVector step = new CholeskyDecomposition(hessian, 1, 0).getSolver().solve(gradient);
      double before = dual(lambda, alpha);
      double slack = 1e-13 * (1 + lambda.getNorm() * data.getNorm());
      double length = 1;
      while (length > 1e-9 && !(dual(lambda.combine(1, -length, step), alpha) <= before + slack)) {
        length /= 2;
      }
      lambda = lambda.combine(1, -length, step);
    }
    return lambda;
  }
}
