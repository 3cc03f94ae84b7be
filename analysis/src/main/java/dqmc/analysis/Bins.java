package dqmc.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The binned samples of independent chains. A sample is a row of columns; the mean of a column is
 * an {@link Estimate}, and ⟨sign · A⟩/⟨sign⟩ is the quotient of two of them.
 */
public final class Bins {
  private final Source source;
  private final double[][] sums;

  /**
   * The size of the largest column, up to 1: a small one is often a difference of large numbers.
   */
  private final double unit;

  /** Collects bins chain by chain, in the order in which they were sampled. */
  public static final class Builder {
    private final List<double[]> sums = new ArrayList<>();
    private final List<Long> counts = new ArrayList<>();
    private final Set<Integer> chainStarts = new TreeSet<>(Set.of(0));

    /** Adds the sum of {@code count} consecutive samples. */
    public Builder add(long count, double... sum) {
      if (count < 1 || (!sums.isEmpty() && sum.length != sums.get(0).length)) {
        throw new IllegalArgumentException(
            "every bin needs at least one sample, and the same columns");
      }
      sums.add(sum.clone());
      counts.add(count);
      return this;
    }

    /** Marks the bins that follow as those of another chain. */
    public Builder nextChain() {
      chainStarts.add(sums.size());
      return this;
    }

    public Bins build() {
      return build(new Object());
    }

    /**
     * Bins with equal identities come from the same random numbers, as far as each chain goes in
     * both.
     */
    public Bins build(Object identity) {
      if (sums.isEmpty()) {
        throw new IllegalArgumentException("there are no samples");
      }
      int[] starts = nextChain().chainStarts.stream().mapToInt(Integer::intValue).toArray();
      return new Bins(
          new Source(identity, counts.stream().mapToDouble(Long::doubleValue).toArray(), starts),
          sums.toArray(double[][]::new));
    }
  }

  private Bins(Source source, double[][] sums) {
    this.source = source;
    this.sums = sums;
    unit = Math.min(1, Arrays.stream(sums[0]).map(Math::abs).max().orElse(0) / source.counts[0]);
  }

  public static Builder builder() {
    return new Builder();
  }

  public int size() {
    return sums.length;
  }

  public long count(int bin) {
    return (long) source.counts[bin];
  }

  public double sum(int bin, int column) {
    return sums[bin][column];
  }

  public Estimate mean(int column) {
    return mean(column, new double[] {1});
  }

  /** The mean of a weighted sum of the columns that start at {@code first}. */
  public Estimate mean(int first, double[] weights) {
    double[] combined = new double[sums.length];
    for (int bin = 0; bin < sums.length; bin++) {
      for (int k = 0; k < weights.length; k++) {
        combined[bin] += weights[k] * sums[bin][first + k];
      }
    }
    double size = Math.abs(Arrays.stream(combined).sum()) / source.total;
    return Estimate.mean(source, combined, 1e-12 * Math.max(size, 0.01 * unit));
  }
}
