package dqmc.analysis.fit;

import dqmc.analysis.Covariance;
import dqmc.analysis.Estimate;
import dqmc.analysis.Misfit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer.Optimum;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Minimizes χ², and carries the data's fluctuations into the parameters to first order. */
final class LeastSquares {
  private static final int MAX_STEPS = 10_000;
  private static final int MOST_STEP_CHANGES = 330;

  final List<Estimate> parameters;
  final Misfit misfit;

  private final double[] x;
  private final double[] sigma;
  private final double[] target;
  private final Fit.Model model;

  LeastSquares(double[] x, List<Estimate> y, Fit.Model model, double[] guess) {
    this.x = x;
    this.model = model;
    check(x, y, guess.length);
    boolean exact = y.stream().allMatch(Estimate::isExact);
    sigma = y.stream().mapToDouble(e -> exact ? 1 : e.getError()).toArray();
    target = IntStream.range(0, x.length).mapToDouble(i -> y.get(i).getMean() / sigma[i]).toArray();
    if (!Arrays.stream(scaled(guess)).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "the model is not finite at the first guess; give another");
    }
    Optimum optimum;
    try {
      optimum =
          new LevenbergMarquardtOptimizer()
              .withCostRelativeTolerance(1e-14)
              .withParameterRelativeTolerance(1e-13)
              .optimize(
                  new LeastSquaresBuilder()
                      .model(this::scaled, this::jacobian)
                      .target(target)
                      .start(guess)
                      .maxEvaluations(MAX_STEPS)
                      .maxIterations(MAX_STEPS)
                      .build());
    } catch (MathIllegalStateException e) {
      throw new IllegalArgumentException("the fit does not converge; give a better first guess", e);
    }
    double[] best = optimum.getPoint().toArray();
    parameters = propagate(best, y);
    int freedom = x.length - best.length;
    misfit =
        exact || freedom == 0 || !Covariance.areCorrelated(y)
            ? Misfit.of(exact ? Double.NaN : optimum.getCost() * optimum.getCost(), freedom)
            : Misfit.of(residuals(best, y), freedom);
  }

  /** (y − f)/σ, with the noise that the fit leaves in them. */
  private List<Estimate> residuals(double[] best, List<Estimate> y) {
    double[][] jacobian = jacobian(best);
    double[] curve = scaled(best);
    return IntStream.range(0, x.length)
        .mapToObj(
            i -> {
              Estimate fitted = Estimate.weightedSum(parameters, jacobian[i]);
              return y.get(i).div(sigma[i]).minus(fitted.minus(fitted.getMean())).minus(curve[i]);
            })
        .toList();
  }

  private static void check(double[] x, List<Estimate> y, int parameters) {
    if (x.length != y.size()) {
      throw new IllegalArgumentException(
          "a fit needs as many x as y values, not %d and %d".formatted(x.length, y.size()));
    }
    long distinct = Arrays.stream(x).distinct().count();
    if (parameters < 1 || distinct < parameters) {
      throw new IllegalArgumentException(
          "a fit of %d parameters needs at least as many different x values, not %d"
              .formatted(parameters, distinct));
    }
    for (int i = 0; i < x.length; i++) {
      if (!Double.isFinite(x[i] + y.get(i).getMean() + y.get(i).getError())) {
        throw new IllegalArgumentException(
            "the point at x = "
                + x[i]
                + " is not finite, or has no error bar that can be trusted: "
                + y.get(i));
      }
      if (y.get(i).isExact() != y.get(0).isExact()) {
        throw new IllegalArgumentException(
            "some points have an error bar and others have none, as at x = "
                + x[y.get(i).isExact() ? i : 0]
                + ", so they cannot be weighted");
      }
    }
  }

  private double[] scaled(double[] p) {
    return IntStream.range(0, x.length).mapToDouble(i -> model.value(x[i], p) / sigma[i]).toArray();
  }

  private double[][] jacobian(double[] p) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(x.length, p.length);
    IntStream.range(0, p.length).forEach(k -> jacobian.setColumnVector(k, derivative(p, k)));
    return jacobian.getData();
  }

  /**
   * By central differences. The size of a parameter says little, since it may be 0 by chance: the
   * step grows until the change shows well above rounding, or shrinks until it is linear.
   */
  private RealVector derivative(double[] p, int k) {
    RealVector center = MatrixUtils.createRealVector(scaled(p));
    double size =
        Math.max(center.getLInfNorm(), Arrays.stream(target).map(Math::abs).max().orElse(0));
    double step = Math.abs(p[k]) < Double.MIN_NORMAL ? 1e-8 : 1e-5 * Math.abs(p[k]);
    RealVector slope = center.mapMultiply(0);
    double growth = 0;
    for (int attempt = 0; attempt < MOST_STEP_CHANGES; attempt++, step *= growth) {
      double[] moved = p.clone();
      moved[k] = p[k] + step;
      RealVector above = MatrixUtils.createRealVector(scaled(moved));
      moved[k] = p[k] - step;
      RealVector below = MatrixUtils.createRealVector(scaled(moved));
      double change = above.subtract(below).getLInfNorm();
      double bend = above.add(below).subtract(center.mapMultiply(2)).getLInfNorm();
      boolean isBent = !(bend <= 1e-3 * change + 1e-14 * size && Double.isFinite(change));
      if (isBent && growth > 1) {
        return slope;
      }
      slope = above.subtract(below).mapDivide(2 * step);
      if (!isBent && (growth == 0.1 || change > 1e-6 * size)) {
        return slope;
      }
      growth = isBent ? 0.1 : 10;
    }
    return center.mapMultiply(0);
  }

  /** δp = J⁺ δy/σ, with the columns of J scaled alike so that its rank has a meaning. */
  private List<Estimate> propagate(double[] best, List<Estimate> y) {
    RealMatrix jacobian = MatrixUtils.createRealMatrix(jacobian(best));
    double[] norms =
        IntStream.range(0, best.length)
            .mapToDouble(k -> jacobian.getColumnVector(k).getNorm())
            .toArray();
    IntStream.range(0, best.length)
        .forEach(k -> jacobian.setColumnVector(k, jacobian.getColumnVector(k).mapDivide(norms[k])));
    SingularValueDecomposition svd =
        Arrays.stream(norms).allMatch(n -> n > 0 && Double.isFinite(n))
            ? new SingularValueDecomposition(jacobian)
            : null;
    if (svd == null || svd.getInverseConditionNumber() < 1e-8) {
      throw new IllegalArgumentException(
          "the data do not fix all parameters of the fit; use fewer, or give a better first guess");
    }
    RealMatrix inverse = svd.getSolver().getInverse();
    Estimate[] fitted = new Estimate[best.length];
    for (int k = 0; k < best.length; k++) {
      double[] weights = inverse.getRow(k);
      double norm = norms[k];
      Arrays.setAll(weights, i -> weights[i] / sigma[i] / norm);
      Estimate response = Estimate.weightedSum(y, weights);
      fitted[k] = response.minus(response.getMean()).plus(best[k]);
    }
    return List.of(fitted);
  }
}
