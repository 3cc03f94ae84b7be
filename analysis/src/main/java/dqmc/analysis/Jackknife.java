package dqmc.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One list of n jackknife samples for any estimate from some sources, such that (n − 1)/n Σ (x_k −
 * x̄)² is the square of its error, and likewise for a function of several. Each source takes a
 * stretch of the list.
 */
public final class Jackknife {
  private final Map<Source, Integer> starts = new HashMap<>();
  private final int size;

  /** For the sources of these estimates. */
  public Jackknife(List<Estimate> spanning) {
    int count = 0;
    for (Estimate estimate : spanning) {
      for (Source source : estimate.shifts().keySet()) {
        if (starts.putIfAbsent(source, count) == null) {
          count += source.groupStarts.length - 1;
        }
      }
    }
    size = count;
  }

  public int size() {
    return size;
  }

  /** The samples of an estimate. With one source, sample k leaves out the k-th group of bins. */
  public double[] samples(Estimate estimate) {
    double[] samples = new double[size];
    Arrays.fill(samples, estimate.getMean());
    estimate
        .shifts()
        .forEach(
            (source, shifts) -> {
              Integer start = starts.get(source);
              if (start == null) {
                throw new IllegalArgumentException("this estimate comes from other samples");
              }
              double[] residuals = Source.sums(source.residuals(shifts), source.groupStarts);
              double scale =
                  Math.sqrt(residuals.length / (residuals.length - 1.0) * size / (size - 1.0));
              for (int group = 0; group < residuals.length; group++) {
                samples[start + group] -= scale * residuals[group];
              }
            });
    return samples;
  }
}
