package dqmc.analysis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** Errors of any function of means. A sample is a row, and the samples must be independent. */
public final class Resampling {
  private Resampling() {}

  /** The function of the columns' means, with the error from leaving out each sample in turn. */
  public static Estimate jackknife(double[][] samples, ToDoubleFunction<double[]> function) {
    check(samples);
    // Two functions of the same samples are correlated.
    Source source = Source.independent(checksum(samples), samples.length);
    List<Estimate> means =
        IntStream.range(0, samples[0].length)
            .mapToObj(
                k ->
                    Estimate.mean(
                        source, Arrays.stream(samples).mapToDouble(row -> row[k]).toArray(), 0))
            .toList();
    return Estimate.combine(means, function);
  }

  /**
   * A function of the means of columns, with the error from the scatter over samples drawn with
   * replacement.
   */
  public static Estimate bootstrap(
      double[][] samples, ToDoubleFunction<double[]> function, int resamples, long seed) {
    check(samples);
    if (resamples < 2) {
      throw new IllegalArgumentException(
          "a bootstrap needs at least 2 resamples, not " + resamples);
    }
    SplittableRandom random = new SplittableRandom(seed);
    int n = samples.length;
    double[] values = new double[resamples];
    Arrays.setAll(values, r -> function.applyAsDouble(means(samples, random.ints(n, 0, n))));
    // Drawing from the samples themselves shrinks their variance by (n − 1)/n.
    return resampled(
        List.of(checksum(samples), resamples, seed),
        function.applyAsDouble(means(samples, IntStream.range(0, n))),
        deviation(values) * Math.sqrt(n / (n - 1.0)),
        values);
  }

  /**
   * The mean of independent estimates, such as disorder realizations, with the error of their
   * scatter. Means of values from the same runs are correlated.
   */
  public static Estimate meanWithScatter(List<Estimate> estimates) {
    List<Object> origins = estimates.stream().<Object>map(e -> e.shifts().keySet()).toList();
    return meanWithScatter(
        estimates,
        Set.copyOf(origins).size() == origins.size()
            ? origins
            : Stream.generate(Object::new).limit(origins.size()).toList());
  }

  /**
   * Internal: the same, where two means are correlated through the realizations that are equal in
   * both.
   */
  public static Estimate meanWithScatter(List<Estimate> estimates, List<?> realizations) {
    int n = estimates.size();
    if (n < 2 || Set.copyOf(realizations).size() != n) {
      throw new IllegalArgumentException(
          "a scatter needs at least 2 estimates, each from another realization");
    }
    Estimate plain = Estimate.sum(estimates).div(n);
    Map<Source, double[]> shifts = new LinkedHashMap<>();
    for (int k = 0; k < n; k++) {
      double share = (estimates.get(k).getMean() - plain.getMean()) / Math.sqrt(n * (n - 1.0));
      shifts.put(
          Source.independent(new Realization(realizations.get(k)), 2),
          new double[] {share, -share});
    }
    Estimate scattered = Estimate.fluctuating(plain.getMean(), shifts);
    // The scatter already holds the statistical errors. If by chance it is smaller, they fill in.
    double ratio = scattered.getError() / plain.getError();
    return ratio >= 1 || plain.getError() == 0
        ? scattered
        : scattered.plus(plain.minus(plain.getMean()).times(Math.sqrt(1 - ratio * ratio)));
  }

  private record Realization(Object identity) {}

  private record Samples(long checksum, int rows) {}

  private static Samples checksum(double[][] samples) {
    long sum = 0;
    for (double[] row : samples) {
      for (double value : row) {
        sum = Long.rotateLeft(sum ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L;
      }
    }
    return new Samples(sum, samples.length);
  }

  /**
   * Internal: a value whose error and correlations are those of its results on resampled data.
   * Values with the same identity must come from the same resamples.
   */
  public static Estimate resampled(Object identity, double value, double error, double[] results) {
    double center = StatUtils.mean(results);
    Estimate raw =
        Estimate.fluctuating(
            value,
            Map.of(
                Source.independent(identity, results.length),
                Arrays.stream(results).map(result -> result - center).toArray()));
    return error > 0 && raw.getError() > 0
        ? raw.minus(value).times(error / raw.getError()).plus(value)
        : Estimate.of(value, error);
  }

  /**
   * Internal: what the estimates might have been. Each draw gives every group of bins a normal
   * random weight (a wild bootstrap).
   */
  public static List<double[]> draws(List<Estimate> given, int count) {
    List<Estimate> estimates = Estimate.aligned(given);
    List<double[]> draws =
        Stream.generate(() -> estimates.stream().mapToDouble(Estimate::getMean).toArray())
            .limit(count)
            .toList();
    SplittableRandom random = new SplittableRandom(1);
    for (Source source :
        estimates.stream().flatMap(e -> e.shifts().keySet().stream()).distinct().toList()) {
      int groups = source.groupStarts.length - 1;
      double[] factors =
          DoubleStream.generate(random::nextGaussian).limit((long) count * groups).toArray();
      for (int i = 0; i < estimates.size(); i++) {
        double[] shifts = estimates.get(i).shifts().get(source);
        double[] shares =
            shifts == null
                ? new double[0]
                : Source.sums(source.residuals(shifts), source.groupStarts);
        for (int k = 0; k < count * shares.length; k++) {
          draws.get(k / groups)[i] +=
              factors[k] * shares[k % groups] * Math.sqrt(groups / (groups - 1.0));
        }
      }
    }
    return draws;
  }

  /** The sample standard deviation. */
  private static double deviation(double[] values) {
    return Math.sqrt(StatUtils.variance(values));
  }

  private static double[] means(double[][] samples, IntStream rows) {
    double[] means = new double[samples[0].length];
    rows.forEach(row -> Arrays.setAll(means, k -> means[k] + samples[row][k] / samples.length));
    return means;
  }

  private static void check(double[][] samples) {
    if (samples.length < 2
        || Arrays.stream(samples).anyMatch(row -> row.length != samples[0].length)) {
      throw new IllegalArgumentException(
          "an error needs at least 2 samples, all of the same length");
    }
  }
}
