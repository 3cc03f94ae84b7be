package dqmc.analysis;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Internal: a polynomial through the nearest few of some ascending points, for each interval
 * between them. What follows from it is a weighted sum of the values, so their errors carry over.
 */
public final class Interpolation {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(8, 0, 1);

  private final double[] x;
  private final int count;

  /** Through so many points, or all if there are fewer. */
  public Interpolation(double[] x, int count) {
    this.x = x.clone();
    this.count = Math.min(count, x.length);
  }

  /** The weights of the value at a position. */
  public double[] at(double position) {
    int interval = 0;
    while (interval + 2 < x.length && x[interval + 1] < position) {
      interval++;
    }
    double[] weights = new double[x.length];
    add(interval, position, 1, weights);
    return weights;
  }

  /** The weights of the integral between two of the points, with a smooth factor. */
  public double[] integral(int from, int to, DoubleUnaryOperator factor) {
    double[] weights = new double[x.length];
    for (int interval = from; interval < to; interval++) {
      double length = x[interval + 1] - x[interval];
      for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
        double position = x[interval] + length * RULE.getPoint(k);
        add(
            interval,
            position,
            length * RULE.getWeight(k) * factor.applyAsDouble(position),
            weights);
      }
    }
    return weights;
  }

  private void add(int interval, double position, double factor, double[] weights) {
    int first = Math.max(0, Math.min(x.length - count, interval + 1 - count / 2));
    for (int i = first; i < first + count; i++) {
      double lagrange = factor;
      for (int j = first; j < first + count; j++) {
        lagrange *= i == j ? 1 : (position - x[j]) / (x[i] - x[j]);
      }
      weights[i] += lagrange;
    }
  }
}
