package dqmc.analysis;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;

/**
 * Tests whether the error bar of an estimate can be trusted. Each test raises a false alarm about
 * once in a thousand estimates or less.
 */
public final class Diagnostics {
  /** What can be wrong with an error bar. */
  public enum Problem {
    FEW_BINS("there are too few bins for an error bar", "raise sweeps"),
    CORRELATED("the bins are still correlated, so the error bar is too small", "raise sweeps"),
    /** A drift of the values after the warm-up, not one of the Green's function. */
    DRIFT("the start of the chains differs from the rest", "raise warmup"),
    CHAINS_DISAGREE(
        "the chains disagree, so they may be stuck in different states",
        "raise warmup and sweeps, or for electrons set globalMoves"),
    HEAVY_TAILS(
        "a few large values dominate (heavy tails), so the error bar is unsteady",
        "raise sweeps, and compare seeds");

    private final String cause;
    private final String remedy;

    Problem(String cause, String remedy) {
      this.cause = cause;
      this.remedy = remedy;
    }

    public String advice() {
      return cause + "; " + remedy;
    }
  }

  private static final int FEWEST_BINS = 16;
  private static final double FALSE_ALARM = 3e-4;

  /**
   * Without a bin that holds this much of the variance, the error bar would be half as long. A
   * lesser outlier is no sign of a wrong bar: it lengthens the bar by as much as it moves the mean.
   */
  private static final double DOMINANT_SHARE = 0.75;

  private Diagnostics() {}

  public static Set<Problem> of(Estimate estimate) {
    return of(estimate, DOMINANT_SHARE);
  }

  /** Internal: where tails count as heavy once a bin holds this share of the variance. */
  public static Set<Problem> of(Estimate estimate, double dominantShare) {
    return of(estimate, dominantShare, 1);
  }

  /**
   * Internal: whether the chains are too slow for any of these. The tests are as much stricter as
   * there are estimates, so that false alarms stay as rare as for one.
   */
  public static Set<Problem> ofAll(List<Estimate> estimates) {
    Set<Problem> problems = EnumSet.noneOf(Problem.class);
    estimates.forEach(estimate -> problems.addAll(of(estimate, 1, estimates.size())));
    return problems;
  }

  private static Set<Problem> of(Estimate estimate, double dominantShare, int trials) {
    Set<Problem> problems = EnumSet.noneOf(Problem.class);
    if (estimate.isExact() || isMostlyGiven(estimate)) {
      return problems;
    }
    estimate
        .shifts()
        .forEach(
            (source, shifts) -> {
              if (source.isSeries() && shifts.length < FEWEST_BINS) {
                problems.add(Problem.FEW_BINS);
              } else if (source.isSeries()) {
                examine(source, source.residuals(shifts), dominantShare, trials, problems);
              }
            });
    return problems;
  }

  /** Whether errors that do not come from bins make up nearly all of the error bar. */
  private static boolean isMostlyGiven(Estimate estimate) {
    double sampled =
        estimate.shifts().entrySet().stream()
            .filter(entry -> entry.getKey().isSeries())
            .mapToDouble(entry -> entry.getKey().covariance(entry.getValue(), entry.getValue()))
            .sum();
    return Math.sqrt(sampled) < estimate.spread() / 2;
  }

  /** Whether an average sign is too close to zero for ratios with it to have a meaning. */
  public static boolean isCompatibleWithZero(Estimate sign) {
    return !(Math.abs(sign.getMean()) > 4 * sign.getError());
  }

  private static void examine(
      Source source, double[] residuals, double dominantShare, int trials, Set<Problem> problems) {
    double squares = Arrays.stream(residuals).map(r -> r * r).sum();
    double largest = Arrays.stream(residuals).map(r -> r * r).max().orElse(0);
    // For normal bins the largest square is about 2 ln n times the mean one.
    if (largest > Math.max(dominantShare, 22.0 / residuals.length) * squares) {
      problems.add(Problem.HEAVY_TAILS);
    }
    if (isCorrelated(source, residuals, squares, trials)) {
      problems.add(Problem.CORRELATED);
    }
    int groups = source.groupStarts.length - 1;
    int[] chainOf = new int[groups];
    int[] isLate = new int[groups];
    for (int group = 0, chain = 0; group < groups; group++) {
      chain += source.groupStarts[group] == source.chainStarts[chain + 1] ? 1 : 0;
      chainOf[group] = chain;
      isLate[group] = source.groupStarts[group] == source.chainStarts[chain] ? 0 : 1;
    }
    if (chanceOfDifference(source, source.groupStarts, residuals, chainOf) < FALSE_ALARM / trials) {
      problems.add(Problem.CHAINS_DISAGREE);
    }
    double chanceOfDrift =
        groups > source.chains()
            ? chanceOfDifference(source, source.groupStarts, residuals, isLate)
            : chanceOfHalves(source, residuals);
    if (chanceOfDrift < FALSE_ALARM / trials) {

      problems.add(Problem.DRIFT);
    }
  }

  /** With many chains each is one group, and a short warm-up is the likeliest fault. */
  private static double chanceOfHalves(Source source, double[] residuals) {
    int[] starts =
        IntStream.rangeClosed(0, 2 * source.chains())
            .map(k -> (source.chainStarts[k / 2] + source.chainStarts[(k + 1) / 2]) / 2)
            .toArray();
    return Arrays.stream(starts).distinct().count() < starts.length
        ? 1
        : chanceOfDifference(
            source,
            starts,
            residuals,
            IntStream.range(0, starts.length - 1).map(k -> k % 2).toArray());
  }

  /** If neighbors correlate by ρ, groups of k bins miss 2ρ/(k(1 − ρ²)) of the variance. */
  private static boolean isCorrelated(
      Source source, double[] residuals, double squares, int trials) {
    double products = 0;
    for (int chain = 0; chain < source.chains(); chain++) {
      for (int bin = source.chainStarts[chain] + 1; bin < source.chainStarts[chain + 1]; bin++) {
        products += residuals[bin] * residuals[bin - 1];
      }
    }
    double rho = products / squares;
    double binsInGroup = residuals.length / (source.groupStarts.length - 1.0);
    return rho * Math.sqrt(residuals.length) > Math.sqrt(3.5 * 3.5 + 2 * Math.log(trials))
        && 2 * rho > 0.25 * binsInGroup * (1 - rho * rho);
  }

  /**
   * The chance that noise alone sets the classes so far apart, by a one-way analysis of variance of
   * the groups' means.
   */
  private static double chanceOfDifference(
      Source source, int[] starts, double[] residuals, int[] classOf) {
    double[] sums = Source.sums(residuals, starts);
    double[] counts = Source.sums(source.counts, starts);
    int classes = Arrays.stream(classOf).max().orElse(0) + 1;
    if (classes < 2 || sums.length <= classes) {
      return 1;
    }
    double[] classSums = new double[classes];
    double[] classCounts = new double[classes];
    double all = 0;
    for (int group = 0; group < sums.length; group++) {
      classSums[classOf[group]] += sums[group];
      classCounts[classOf[group]] += counts[group];
      all += sums[group] * sums[group] / counts[group];
    }
    double between =
        IntStream.range(0, classes)
            .mapToDouble(c -> classSums[c] * classSums[c] / classCounts[c])
            .sum();
    double ratio =
        between / (classes - 1) / (Math.max(all - between, 1e-15 * all) / (sums.length - classes));
    return all > 0
        ? 1
            - new FDistribution(null, classes - 1, sums.length - classes)
                .cumulativeProbability(ratio)
        : 1;
  }
}
