package dqmc.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Internal: how far residuals lie from zero.
 *
 * @param probability the chance of so large a χ² by noise alone; NaN where nothing can be said
 */
public record Misfit(double chiSquared, int degreesOfFreedom, double probability) {
  /** A direction with less of the largest variance than this is a constraint, not a measurement. */
  private static final double NULL_VARIANCE = 1e-13;

  /** For independent points with known errors. */
  public static Misfit of(double chiSquared, int degreesOfFreedom) {
    return new Misfit(
        chiSquared,
        degreesOfFreedom,
        degreesOfFreedom < 1 || Double.isNaN(chiSquared)
            ? Double.NaN
            : 1
                - new ChiSquaredDistribution(null, degreesOfFreedom)
                    .cumulativeProbability(chiSquared));
  }

  /**
   * χ² = rᵀC⁺r, over at most {@code rank} directions of the covariance C. One that is estimated
   * from ν bins keeps its ν/2 largest directions, and χ² then follows Hotelling's distribution.
   */
  public static Misfit of(List<Estimate> residuals, int rank) {
    RealMatrix covariance = MatrixUtils.createRealMatrix(Covariance.ofBins(residuals));
    // One factor for all, since a noisy one for each would mix large directions into small ones.
    double autocorrelation =
        residuals.stream().mapToDouble(r -> r.spread() * r.spread()).sum() / covariance.getTrace();
    int bins =
        Estimate.aligned(residuals).stream()
            .flatMap(r -> r.shifts().keySet().stream())
            .distinct()
            .filter(source -> !source.isGiven())
            .mapToInt(source -> source.counts.length - 1)
            .sum();
    SingularValueDecomposition modes = new SingularValueDecomposition(covariance);
    double[] variances = modes.getSingularValues();
    double[] components =
        modes.getUT().operate(residuals.stream().mapToDouble(Estimate::getMean).toArray());
    int resolved =
        (int) Arrays.stream(variances).filter(v -> v > NULL_VARIANCE * variances[0]).count();
    int kept = Math.min(Math.min(rank, resolved), bins > 0 ? Math.max(1, bins / 2) : rank);
    double chiSquared =
        IntStream.range(0, kept)
            .mapToDouble(
                k -> components[k] * components[k] / variances[k] / Math.max(1, autocorrelation))
            .sum();
    if (bins == 0 || kept == 0) {
      return of(chiSquared, kept);
    }
    int rest = bins - kept + 1;
    return new Misfit(
        chiSquared,
        kept,
        1
            - new FDistribution(null, kept, rest)
                .cumulativeProbability(chiSquared * rest / kept / bins));
  }
}
