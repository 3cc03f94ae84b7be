package dqmc.analysis.spectrum;

import dqmc.analysis.Covariance;
import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A function of τ that is to be continued. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Times(double[] tau, List<Estimate> values) {
  /**
   * More points than this add nothing: the kernel has only a few dozen singular values above
   * rounding.
   */
  private static final int MOST = 61;

  /** The share of β by which times that were written with few digits can miss it. */
  private static final double ROUNDED = 1e-3;

  /** Refuses what has no positive spectrum. */
  static Times checked(double[] tau, List<Estimate> values, double beta) {
    if (tau.length != values.size() || tau.length < 4) {
      throw new IllegalArgumentException("a continuation needs G at 4 or more times");
    }
    DoubleSummaryStatistics range = Arrays.stream(tau).summaryStatistics();
    if (!(range.getMin() >= 0 && range.getMax() <= beta * (1 + ROUNDED))) {
      throw new IllegalArgumentException(
          "a continuation needs all times between 0 and beta = %s, but they run from %s to %s"
              .formatted(beta, range.getMin(), range.getMax()));
    }
    Predicate<Estimate> isSigned =
        g -> Math.abs(g.getMean()) > 6 * g.getError() + Problem.SMALLEST_ERROR;
    boolean isNegative = values.stream().filter(isSigned).anyMatch(g -> g.getMean() < 0);
    if (isNegative && values.stream().filter(isSigned).anyMatch(g -> g.getMean() > 0)) {
      throw new IllegalArgumentException(
          "G takes both signs, so its spectrum does too, which maximum entropy cannot find; continue a G between an operator and its own conjugate");
    }
    if (isNegative || !values.stream().allMatch(g -> Double.isFinite(g.getMean() + g.getError()))) {
      throw new IllegalArgumentException(
          "G must be finite, and positive as in <c(tau) c+(0)>; if yours is negative, change its sign");
    }
    int[] order =
        IntStream.range(0, tau.length)
            .boxed()
            .sorted((a, b) -> Double.compare(tau[a], tau[b]))
            .mapToInt(k -> k)
            .toArray();
    return new Times(Arrays.stream(tau).map(t -> Math.min(t, beta)).toArray(), values)
        .picked(order);
  }

  private Times picked(int[] indices) {
    return new Times(
        Arrays.stream(indices).mapToDouble(k -> tau[k]).toArray(),
        Arrays.stream(indices).mapToObj(values::get).toList());
  }

  Estimate last() {
    return values.get(tau.length - 1);
  }

  static boolean isClear(Estimate value) {
    return value.getMean() > 3 * value.getError() + 1e-9;
  }

  Times dividedBy(double norm) {
    return new Times(tau, values.stream().map(value -> value.div(norm)).toList());
  }

  /**
   * Keeps few enough times for this share of the bins to fix their covariance, more of them near
   * the start, or near {@code bothEnds}.
   */
  Times thinned(double share, boolean bothEnds) {
    int n = tau.length;
    int most =
        Covariance.areCorrelated(values)
            ? Math.max(5, Math.min(MOST, (int) (share * Covariance.degreesOfFreedom(values) / 6)))
            : 4 * MOST;
    double turn = bothEnds ? Math.PI : Math.PI / 2;
    IntUnaryOperator place =
        k -> (int) Math.round((n - 1) * (1 - Math.cos(turn * k / (most - 1))) / (bothEnds ? 2 : 1));
    return n <= most ? this : picked(IntStream.range(0, most).map(place).distinct().toArray());
  }

  /** Up to the first value that is lost in the noise. */
  Times whileClear() {
    int clear = (int) values.stream().takeWhile(Times::isClear).count();
    return picked(IntStream.range(0, clear == 0 ? 0 : Math.min(tau.length, clear + 1)).toArray());
  }

  /** Whether it is the same at τ and β − τ, as far as its errors tell. */
  boolean isSymmetric(double beta) {
    return IntStream.range(0, tau.length / 2)
        .allMatch(
            k -> {
              Estimate difference = values.get(k).minus(values.get(tau.length - 1 - k));
              return Math.abs(tau[k] + tau[tau.length - 1 - k] - beta) <= ROUNDED * beta
                  && Math.abs(difference.getMean())
                      <= 4.5 * difference.getError()
                          + Problem.SMALLEST_ERROR * values.get(0).getMean();
            });
  }

  /** The mean of the two halves. */
  Times folded() {
    int half = (tau.length + 1) / 2;
    return new Times(
        Arrays.copyOf(tau, half),
        IntStream.range(0, half)
            .mapToObj(k -> values.get(k).plus(values.get(tau.length - 1 - k)).div(2))
            .toList());
  }

  /** The rate of decay over the later half of the times. */
  double lateEnergy() {
    int end = (int) values.stream().takeWhile(Times::isClear).count() - 1;
    return end < 1
        ? 0
        : Math.log(values.get(end / 2).getMean() / values.get(end).getMean())
            / (tau[end] - tau[end / 2]);
  }

  /**
   * An electron has the weight G(0) + G(β) = 1. Data that end before β leave it open, and a wrong β
   * shows in it.
   */
  List<String> doubtsAsElectron(double weight, double beta) {
    double end = tau[tau.length - 1];
    // Many codes leave out only the point at β, which costs some accuracy in the weight.
    boolean lacksOnePoint = Math.abs(end * tau.length / (tau.length - 1) - beta) <= ROUNDED * beta;
    if (Math.abs(weight - 1) <= (lacksOnePoint ? 0.25 : 0.05)) {
      return List.of();
    }
    String cause =
        end >= beta * (1 - ROUNDED)
            ? "; if these data are bosonic, as those of spins, charges and pairs are, this is not their spectrum: use bosonicMaxEnt"
            : String.format(
                Locale.ROOT,
                ", and the data end at tau = %.6g, before beta = %.6g; check beta, and the normalization of G",
                end,
                beta);
    return List.of(
        String.format(
            Locale.ROOT,
            "the spectrum has the weight %.3g, where an electron's has 1%s",
            weight,
            cause));
  }
}
