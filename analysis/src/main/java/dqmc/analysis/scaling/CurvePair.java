package dqmc.analysis.scaling;

import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.UnivariateSolverUtils;

/** The gap between two curves, and the change of its sign that the data support best. */
final class CurvePair {
  /** The places between two points at which a crossing is tested. */
  private static final int SUBDIVISIONS = 16;

  private final List<SizePoint> a;
  private final List<SizePoint> b;
  private final double[] grid;
  private final List<Estimate> gaps;
  private final int interval;
  private final double significance;

  CurvePair(List<SizePoint> a, List<SizePoint> b) {
    this.a = a;
    this.b = b;
    double from = Math.max(a.get(0).x(), b.get(0).x());
    double to = Math.min(a.get(a.size() - 1).x(), b.get(b.size() - 1).x());
    grid =
        Stream.concat(a.stream(), b.stream())
            .mapToDouble(SizePoint::x)
            .filter(x -> x >= from && x <= to)
            .distinct()
            .sorted()
            .toArray();
    gaps = Arrays.stream(grid).mapToObj(this::gap).toList();
    // Where curves saturate, noise makes them cross too.
    int[] changes = IntStream.range(0, grid.length - 1).filter(this::changesSign).toArray();
    significance = Arrays.stream(changes).mapToDouble(this::parting).max().orElse(0);
    interval =
        Arrays.stream(changes)
            .filter(k -> parting(k) >= Math.min(significance, 10) / 2)
            .boxed()
            .min(Comparator.comparingDouble(k -> wrongSigns((grid[k] + grid[k + 1]) / 2, side(k))))
            .orElse(-1);
  }

  private boolean changesSign(int k) {
    return gaps.get(k).getMean() * gaps.get(k + 1).getMean() <= 0 && side(k) != 0;
  }

  /** The sign of the gap below a crossing between two points. */
  private double side(int k) {
    return Math.signum(gaps.get(k).getMean() - gaps.get(k + 1).getMean());
  }

  private double parting(int k) {
    return Math.min(parting(k, -1, side(k)), parting(k + 1, 1, -side(k)));
  }

  /** By how many standard deviations the curves part on the weaker side of the crossing. */
  double significance() {
    return significance;
  }

  /** The most significant mean of the gaps from one point on outward. */
  private double parting(int first, int direction, double side) {
    Estimate sum = Estimate.exact(0);
    double best = 0;
    for (int k = first, rank = 1; k >= 0 && k < grid.length; k += direction, rank++) {
      // Next to the crossing the gap is still small, so those points count less.
      Estimate gap = gaps.get(k);
      if (gap.isExact()) {
        best = side * gap.getMean() > 0 ? Double.POSITIVE_INFINITY : best;
      } else {
        sum = sum.plus(gap.times(side * rank / gap.getError()));
        best = Math.max(best, sum.getMean() / sum.getError());
      }
    }
    return best;
  }

  /** The χ² of the gaps whose sign contradicts a crossing at x. */
  private double wrongSigns(double x, double side) {
    return IntStream.range(0, grid.length)
        .filter(k -> side * Math.signum(x - grid[k]) * gaps.get(k).getMean() < 0)
        .mapToDouble(k -> squaredPull(gaps.get(k)))
        .map(square -> Math.min(square, 1e6))
        .sum();
  }

  private static double squaredPull(Estimate gap) {
    return Math.pow(gap.getMean() / gap.getError(), 2);
  }

  /**
   * The local slope gives the error of a steep crossing. For a shallow one that slope is mostly
   * noise, so the error is at least half the distance to the furthest place where the curves could
   * cross within two standard deviations.
   */
  Estimate crossing() {
    double left = grid[interval];
    double right = grid[interval + 1];
    double root =
        UnivariateSolverUtils.solve(x -> gap(x).getMean(), left, right, 1e-12 * (right - left));
    double slope =
        (gaps.get(interval + 1).getMean() - gaps.get(interval).getMean()) / (right - left);
    Estimate noise = gap(root).div(-slope);
    if (noise.getError() == 0 || gap(root).isExact()) {
      return Estimate.exact(root);
    }
    double side = side(interval);
    // The root was chosen for its few wrong signs, so the true crossing has more.
    double allowed = 2 * wrongSigns(root, side) + 4;
    double reach = 0;
    for (int k = 0; k + 1 < grid.length; k++) {
      for (int part = 0; part <= SUBDIVISIONS; part++) {
        double x = grid[k] + (grid[k + 1] - grid[k]) * part / SUBDIVISIONS;
        if (isReached(root, x) && wrongSigns(x, side) <= allowed && squaredPull(gap(x)) <= 4) {
          reach = Math.max(reach, Math.abs(x - root));
        }
      }
    }
    return noise.minus(noise.getMean()).times(Math.max(1, reach / 2 / noise.getError())).plus(root);
  }

  /** Whether the curves stay together between two places, with no point clearly apart. */
  private boolean isReached(double root, double x) {
    return IntStream.range(0, grid.length)
        .noneMatch(k -> (grid[k] - root) * (x - grid[k]) > 0 && squaredPull(gaps.get(k)) > 9);
  }

  private Estimate gap(double x) {
    return interpolate(a, x).minus(interpolate(b, x));
  }

  /** Through the four points around x. */
  private static Estimate interpolate(List<SizePoint> curve, double x) {
    int above = (int) curve.stream().filter(p -> p.x() <= x).count();
    int count = Math.min(4, curve.size());
    int first = Math.max(0, Math.min(above - 2, curve.size() - count));
    List<SizePoint> near = curve.subList(first, first + count);
    double[] lagrange = new double[count];
    for (int k = 0; k < count; k++) {
      lagrange[k] = 1;
      for (int j = 0; j < count; j++) {
        lagrange[k] *= j == k ? 1 : (x - near.get(j).x()) / (near.get(k).x() - near.get(j).x());
      }
    }
    return Estimate.weightedSum(near.stream().map(SizePoint::y).toList(), lagrange);
  }
}
