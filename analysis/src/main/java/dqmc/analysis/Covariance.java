package dqmc.analysis;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** The covariance matrix of many estimates. */
public final class Covariance {
  private Covariance() {}

  /**
   * A matrix of n estimates needs many more than n bins, so the correlations come from the finest
   * bins. Each row and column is then scaled to the estimate's own error, which allows for
   * autocorrelation.
   */
  public static double[][] of(List<Estimate> estimates) {
    double[][] matrix = ofBins(estimates);
    double[] scale =
        IntStream.range(0, matrix.length)
            .mapToDouble(
                i -> matrix[i][i] > 0 ? estimates.get(i).getError() / Math.sqrt(matrix[i][i]) : 0)
            .toArray();
    IntStream.range(0, matrix.length)
        .forEach(i -> Arrays.setAll(matrix[i], j -> matrix[i][j] * scale[i] * scale[j]));
    return matrix;
  }

  /** As if the finest bins were independent. */
  static double[][] ofBins(List<Estimate> given) {
    List<Estimate> estimates = Estimate.aligned(given);
    int n = estimates.size();
    double[][] matrix = new double[n][n];
    Set<Source> sources = new LinkedHashSet<>();
    estimates.forEach(estimate -> sources.addAll(estimate.shifts().keySet()));
    for (Source source : sources) {
      int[] members =
          IntStream.range(0, n)
              .filter(i -> estimates.get(i).shifts().containsKey(source))
              .toArray();
      double[][] residuals =
          Arrays.stream(members)
              .mapToObj(
                  i ->
                      source.residuals(
                          Objects.requireNonNull(estimates.get(i).shifts().get(source))))
              .toArray(double[][]::new);
      int bins = source.counts.length;
      for (int a = 0; a < members.length; a++) {
        for (int b = 0; b < members.length; b++) {
          for (int bin = 0; bin < bins; bin++) {
            matrix[members[a]][members[b]] +=
                residuals[a][bin] * residuals[b][bin] * bins / (bins - 1);
          }
        }
      }
    }
    return matrix;
  }

  /** The number of independent bins behind these estimates, less one for each source. */
  public static int degreesOfFreedom(List<Estimate> estimates) {
    return Estimate.aligned(estimates).stream()
        .flatMap(e -> e.shifts().keySet().stream())
        .distinct()
        .mapToInt(source -> source.counts.length - 1)
        .sum();
  }

  /** Internal: whether any two of these estimates share a source of noise. */
  public static boolean areCorrelated(List<Estimate> estimates) {
    return estimates.stream().mapToInt(e -> degreesOfFreedom(List.of(e))).sum()
        > degreesOfFreedom(estimates);
  }
}
