package dqmc.analysis;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The binned samples of independent chains. A sample is a row of columns; the mean of a column is
 * an {@link Estimate}, and ⟨sign · A⟩/⟨sign⟩ is the quotient of two of them.
 */
public final class Bins {
  final Source source;
  private final DoubleBuffer[] sums;

  /** The size of the largest column, up to 1. A small one often is a difference of large ones. */
  private final double unit;

  /** Collects bins chain by chain, in the order in which they were sampled. */
  public static final class Builder {
    private final List<DoubleBuffer> sums = new ArrayList<>();
    private final List<Long> counts = new ArrayList<>();
    private final Set<Integer> chainStarts = new TreeSet<>(Set.of(0));

    /** Adds the sum of {@code count} consecutive samples. */
    public Builder add(long count, double... sum) {
      return share(count, DoubleBuffer.wrap(sum.clone()));
    }

    /** Adds a bin without copying its sums, which must never change. */
    public Builder share(long count, DoubleBuffer sum) {
      if (count < 1 || (!sums.isEmpty() && sum.remaining() != sums.get(0).limit())) {
        throw new IllegalArgumentException(
            "every bin needs at least one sample, and the same columns");
      }
      sums.add(sum.slice());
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
          sums.toArray(DoubleBuffer[]::new));
    }
  }

  private Bins(Source source, DoubleBuffer[] sums) {
    this.source = source;
    this.sums = sums;
    unit =
        Math.min(
            1,
            IntStream.range(0, sums[0].limit())
                    .mapToDouble(k -> Math.abs(sums[0].get(k)))
                    .max()
                    .orElse(0)
                / source.counts[0]);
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
    return sums[bin].get(column);
  }

  public Estimate mean(int column) {
    return mean(column, new double[] {1});
  }

  /** The mean of a weighted sum of the columns that start at {@code first}. */
  public Estimate mean(int first, double[] weights) {
    double[] combined = new double[sums.length];
    int[] used = IntStream.range(0, weights.length).filter(k -> weights[k] != 0).toArray();
    for (int bin = 0; bin < sums.length; bin++) {
      DoubleBuffer row = sums[bin];
      double sum = 0;
      for (int k : used) {
        sum += weights[k] * row.get(first + k);
      }
      combined[bin] = sum;
    }
    double size = Math.abs(Arrays.stream(combined).sum()) / source.total;
    return Estimate.mean(source, combined, 1e-12 * Math.max(size, 0.01 * unit));
  }
}
