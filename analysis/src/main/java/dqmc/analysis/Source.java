package dqmc.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The bins behind an estimate: how many samples each holds, and where the chains start. Estimates
 * whose sources have the same identity are correlated through the samples that they share, and all
 * others are independent.
 */
final class Source {
  /** Few enough groups to be long; enough for an error that is itself good to 13%. */
  private static final int GROUPS = 32;

  /** With this many samples, twice the groups are still long. */
  private static final int LONG_RUN = 16_000;

  final double[] counts;
  final double total;

  /** The first bin of each chain, and the number of bins. */
  final int[] chainStarts;

  /**
   * The first bin of each group of neighboring bins that the error treats as independent, and last
   * the end.
   */
  final int[] groupStarts;

  private final Object identity;

  Source(Object identity, double[] counts, int[] chainStarts) {
    this.identity = identity;
    this.counts = counts;
    this.chainStarts = chainStarts;
    total = Arrays.stream(counts).sum();
    int perChain = (int) Math.ceil((total < LONG_RUN ? GROUPS : 2 * GROUPS) / (double) chains());
    IntStream.Builder starts = IntStream.builder();
    for (int chain = 0; chain < chains(); chain++) {
      int bins = chainStarts[chain + 1] - chainStarts[chain];
      int groups = Math.min(bins, perChain);
      for (int group = 0; group < groups; group++) {
        starts.add(chainStarts[chain] + group * bins / groups);
      }
    }
    groupStarts = starts.add(counts.length).build().toArray();
  }

  /** Samples that are each independent of all others. */
  static Source independent(Object identity, int samples) {
    double[] counts = new double[samples];
    Arrays.fill(counts, 1);
    return new Source(identity, counts, IntStream.rangeClosed(0, samples).toArray());
  }

  /** The two sides of an error bar that is given, not estimated from samples. */
  static Source given() {
    return independent(new Given(), 2);
  }

  private static final class Given {}

  boolean isGiven() {
    return identity instanceof Given;
  }

  /** Whether the bins are a time series, unlike those of {@link #independent}. */
  boolean isSeries() {
    return chains() < counts.length || counts.length == 1;
  }

  /** For each source that shares its identity with another, one that holds the samples of all. */
  static Map<Source, Source> joints(List<Source> sources) {
    Map<Object, Source> longest = new HashMap<>();
    sources.forEach(source -> longest.merge(source.identity, source, Source::join));
    Map<Source, Source> joints = new HashMap<>();
    for (Source source : sources) {
      Source joint = longest.getOrDefault(source.identity, source);
      if (!joint.equals(source)) {
        joints.put(source, joint);
      }
    }
    return joints;
  }

  /** Takes each chain from the source in which it is longer. */
  private Source join(Source other) {
    if (equals(other)) {
      return this;
    }
    DoubleStream.Builder joined = DoubleStream.builder();
    int[] starts = new int[Math.max(chains(), other.chains()) + 1];
    for (int chain = 0; chain + 1 < starts.length; chain++) {
      double[] mine = countsOf(chain);
      double[] theirs = other.countsOf(chain);
      double[] longer = Arrays.stream(mine).sum() >= Arrays.stream(theirs).sum() ? mine : theirs;
      Arrays.stream(longer).forEach(joined);
      starts[chain + 1] = starts[chain] + longer.length;
    }
    return new Source(identity, joined.build().toArray(), starts);
  }

  private double[] countsOf(int chain) {
    return chain < chains()
        ? Arrays.copyOfRange(counts, chainStarts[chain], chainStarts[chain + 1])
        : new double[0];
  }

  /** The shifts for the bins of a longer source: each takes the residuals of the samples in it. */
  double[] shiftsOn(Source joint, double[] shifts) {
    double[] residuals = residuals(shifts);
    double[] moved = new double[joint.counts.length];
    for (int chain = 0; chain < chains(); chain++) {
      int target = joint.chainStarts[chain];
      double room = joint.counts[target];
      for (int bin = chainStarts[chain]; bin < chainStarts[chain + 1]; bin++) {
        for (double rest = counts[bin]; rest > 0; ) {
          room = room > 0 ? room : joint.counts[++target];
          double part = Math.min(rest, room);
          moved[target] += residuals[bin] * part / counts[bin];
          rest -= part;
          room -= part;
        }
      }
    }
    Arrays.setAll(moved, bin -> -moved[bin] / (1 - joint.counts[bin] / joint.total));
    return moved;
  }

  int chains() {
    return chainStarts.length - 1;
  }

  /** Each bin's share of the deviation of an estimate, from the shifts that deleting it causes. */
  double[] residuals(double[] shifts) {
    double[] residuals = new double[shifts.length];
    Arrays.setAll(residuals, bin -> -shifts[bin] * (1 - counts[bin] / total));
    double sum = Arrays.stream(residuals).sum();
    Arrays.setAll(residuals, bin -> residuals[bin] - sum * counts[bin] / total);
    return residuals;
  }

  /** Sums values between consecutive starts. */
  static double[] sums(double[] values, int[] starts) {
    double[] sums = new double[starts.length - 1];
    for (int k = 0; k < sums.length; k++) {
      for (int bin = starts[k]; bin < starts[k + 1]; bin++) {
        sums[k] += values[bin];
      }
    }
    return sums;
  }

  /** The jackknife covariance over the groups; NaN with only one. */
  double covariance(double[] shifts, double[] otherShifts) {
    double[] a = sums(residuals(shifts), groupStarts);
    double[] b = sums(residuals(otherShifts), groupStarts);
    double sum = 0;
    for (int group = 0; group < a.length; group++) {
      sum += a[group] * b[group];
    }
    return sum * a.length / (a.length - 1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Source source
            && identity.equals(source.identity)
            && Arrays.equals(counts, source.counts)
            && Arrays.equals(chainStarts, source.chainStarts));
  }

  @Override
  public int hashCode() {
    return identity.hashCode();
  }
}
