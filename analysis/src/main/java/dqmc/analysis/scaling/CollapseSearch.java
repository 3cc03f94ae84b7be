package dqmc.analysis.scaling;

import dqmc.analysis.Estimate;
import dqmc.analysis.Misfit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Minimizes the χ² of the master curve over the free ones of (critical point, scale, exponent). */
final class CollapseSearch {
  final double[] means;
  final double[] errors;
  final double lowest;
  final double highest;
  final int[] free;

  private final List<SizePoint> points;
  private final ScalingForm form;
  private final double[] fixed;

  /** {@code fixed} is NaN where a parameter is free. */
  CollapseSearch(List<SizePoint> points, ScalingForm form, double[] fixed) {
    this.points = points;
    this.form = form;
    this.fixed = fixed.clone();
    free = IntStream.range(0, 3).filter(k -> Double.isNaN(fixed[k])).toArray();
    means = points.stream().mapToDouble(p -> p.y().getMean()).toArray();
    errors = points.stream().mapToDouble(p -> p.y().getError()).toArray();
    lowest = points.stream().mapToDouble(SizePoint::x).min().orElseThrow();
    highest = points.stream().mapToDouble(SizePoint::x).max().orElseThrow();
  }

  /** The spline of this many coefficients through the rescaled values, if they are finite. */
  Optional<MasterCurve> curve(double[] values, double[] p, int size) {
    int n = values.length;
    double[] u =
        points.stream()
            .mapToDouble(point -> form.variable(point.size(), point.x(), p[0], p[1]))
            .toArray();
    double[] factor = points.stream().mapToDouble(point -> Math.pow(point.size(), -p[2])).toArray();
    if (!IntStream.range(0, n)
        .allMatch(i -> Math.abs(u[i]) < 1e50 && factor[i] > 1e-50 && factor[i] < 1e50)) {
      return Optional.empty();
    }
    return Optional.of(
        new MasterCurve(
            u,
            IntStream.range(0, n).mapToDouble(i -> values[i] * factor[i]).toArray(),
            IntStream.range(0, n).mapToDouble(i -> errors[i] * factor[i]).toArray(),
            size));
  }

  double chiSquared(double[] values, double[] p, int size) {
    return curve(values, p, size).map(curve -> curve.chiSquared).orElse(1e300);
  }

  /** Refines the most promising points of a grid. */
  double[] global(int size) {
    List<double[]> starts = new ArrayList<>();
    for (double critical : options(0, form.criticalGuesses(lowest, highest))) {
      for (double scale : options(1, form.scaleGuesses(highest - lowest))) {
        for (double exponent : options(2, new double[] {slopeInSize(critical)})) {
          double[] p = {critical, scale, exponent, 0};
          p[3] = chiSquared(means, p, size);
          starts.add(p);
        }
      }
    }
    return starts.stream()
        .sorted(Comparator.comparingDouble(p -> p[3]))
        .limit(6)
        .map(p -> local(means, local(means, p, size), size))
        .min(Comparator.comparingDouble(p -> chiSquared(means, p, size)))
        .orElseThrow();
  }

  private double[] options(int parameter, double[] guesses) {
    return Double.isNaN(fixed[parameter]) ? guesses : new double[] {fixed[parameter]};
  }

  /** d ln|y| / d ln L between the extreme sizes, at the points nearest to x. */
  private double slopeInSize(double x) {
    List<SizePoint> nearest =
        SizePoint.bySize(points).stream()
            .map(
                curve ->
                    Collections.min(curve, Comparator.comparingDouble(p -> Math.abs(p.x() - x))))
            .toList();
    SizePoint small = nearest.get(0);
    SizePoint large = nearest.get(nearest.size() - 1);
    double slope =
        Math.log(large.y().getMean() / small.y().getMean()) / Math.log(large.size() / small.size());
    return Double.isFinite(slope) ? slope : 0;
  }

  double[] local(double[] values, double[] start, int size) {
    if (free.length == 0) {
      return start;
    }
    Function<double[], double[]> complete =
        moved -> {
          double[] p = start.clone();
          IntStream.range(0, free.length).forEach(k -> p[free[k]] = moved[k]);
          return p;
        };
    double[] steps = {0.02 * (highest - lowest), 0.05 * start[1], 0.03};
    try {
      return complete.apply(
          new SimplexOptimizer(1e-9, 1e-5)
              .optimize(
                  new MaxEval(5000),
                  GoalType.MINIMIZE,
                  new ObjectiveFunction(moved -> chiSquared(values, complete.apply(moved), size)),
                  new InitialGuess(Arrays.stream(free).mapToDouble(k -> start[k]).toArray()),
                  new NelderMeadSimplex(Arrays.stream(free).mapToDouble(k -> steps[k]).toArray()))
              .getPoint());
    } catch (TooManyEvaluationsException e) {
      throw new IllegalArgumentException(
          "the collapse does not converge; fix one of its parameters", e);
    }
  }

  /** Of the residuals, less all that the spline and the free parameters can take up. */
  Misfit correlatedMisfit(double[] best, int size, int freedom) {
    MasterCurve curve = curve(means, best, size).orElseThrow();
    int n = points.size();
    RealMatrix design = MatrixUtils.createRealMatrix(n, size + free.length);
    double[] fitted = fitted(best, size);
    for (int i = 0; i < n; i++) {
      SizePoint point = points.get(i);
      RealVector basis = curve.basis(form.variable(point.size(), point.x(), best[0], best[1]));
      design.setSubMatrix(
          new double[][] {basis.mapMultiply(Math.pow(point.size(), best[2]) / errors[i]).toArray()},
          i,
          0);
    }
    for (int k = 0; k < free.length; k++) {
      double[] moved = best.clone();
      moved[free[k]] += 1e-6 * (free[k] == 0 ? highest - lowest : 1);
      double[] changed = fitted(moved, size);
      design.setColumn(
          size + k, IntStream.range(0, n).mapToDouble(i -> changed[i] - fitted[i]).toArray());
    }
    RealMatrix complement = new QRDecomposition(design).getQT();
    List<Estimate> residuals =
        IntStream.range(0, n)
            .mapToObj(i -> points.get(i).y().div(errors[i]).minus(fitted[i]))
            .toList();
    return Misfit.of(
        IntStream.range(n - freedom, n)
            .mapToObj(row -> Estimate.weightedSum(residuals, complement.getRow(row)))
            .toList(),
        freedom);
  }

  /** The collapse's value at each point, over its error. */
  private double[] fitted(double[] p, int size) {
    MasterCurve curve = curve(means, p, size).orElseThrow();
    return IntStream.range(0, means.length)
        .mapToDouble(
            i -> {
              SizePoint point = points.get(i);
              double u = form.variable(point.size(), point.x(), p[0], p[1]);
              return curve.at(u) * Math.pow(point.size(), p[2]) / errors[i];
            })
        .toArray();
  }
}
