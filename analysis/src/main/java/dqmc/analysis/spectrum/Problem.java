package dqmc.analysis.spectrum;

import dqmc.analysis.Covariance;
import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Data as a sum of poles with positive weights that add up to about 1, in the basis where their
 * covariance is the identity.
 */
final class Problem {
  /**
   * Symmetries make some combinations of the data exact, but only to the accuracy of the Green's
   * functions.
   */
  static final double SMALLEST_ERROR = 1e-6;

  /**
   * One unknown.
   *
   * @param decay what it adds to each of the data
   * @param prior its weight in the default model, up to a factor
   * @param bin its place on the grid of frequencies, where it counts {@code factor} times
   * @param mirrored how many times it counts at the opposite frequency
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Pole(double[] decay, double prior, int bin, double factor, double mirrored) {}

  final RealMatrix kernel;
  final RealVector data;
  final RealVector prior;
  private final List<Pole> poles;
  private final RealMatrix whitening;

  Problem(List<Estimate> values, List<Pole> poles) {
    this.poles = poles;
    RealMatrix covariance = MatrixUtils.createRealMatrix(Covariance.of(values));
    double largest = covariance.getTrace();
    double floor = Math.max(SMALLEST_ERROR * SMALLEST_ERROR, 1e-7 * largest);
    // Scaled to order 1, where the eigensolver's tolerances apply.
    RealMatrix regular =
        covariance
            .add(covariance.transpose())
            .scalarMultiply(0.5)
            .add(MatrixUtils.createRealIdentityMatrix(values.size()).scalarMultiply(floor));
    EigenDecomposition eigen =
        new EigenDecomposition(regular.scalarMultiply(1 / (largest + floor)));
    whitening =
        MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(eigen.getRealEigenvalues())
                    .map(v -> 1 / Math.sqrt(v * (largest + floor)))
                    .toArray())
            .multiply(eigen.getVT());
    kernel =
        whitening.multiply(
            MatrixUtils.createRealMatrix(poles.stream().map(Pole::decay).toArray(double[][]::new))
                .transpose());
    data = whitened(values.stream().mapToDouble(Estimate::getMean).toArray());
    RealVector priors =
        MatrixUtils.createRealVector(poles.stream().mapToDouble(Pole::prior).toArray());
    prior = priors.mapDivide(priors.getL1Norm());
  }

  RealVector whitened(double[] raw) {
    return whitening.operate(MatrixUtils.createRealVector(raw));
  }

  double chiSquared(RealVector weights) {
    return Math.pow(kernel.operate(weights).getDistance(data), 2);
  }

  /** The spectrum of these weights on a grid. */
  double[] density(RealVector weights, double[] omega) {
    double[] density = new double[omega.length];
    for (int k = 0; k < poles.size(); k++) {
      Pole pole = poles.get(k);
      double height = weights.getEntry(k) / (omega[1] - omega[0]);
      density[pole.bin] += pole.factor * height;
      density[omega.length - 1 - pole.bin] += pole.mirrored * height;
    }
    return density;
  }
}
