package dqmc.engine.internal.field;

import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The Hubbard–Stratonovich field s of U (n↑ − ½)(n↓ − ½), on the sites where U ≠ 0. It enters as
 * e^{λs(n↑ − n↓)} if U repels and as e^{λs(n − 1)} if it attracts.
 */
public abstract class OnSiteField extends Field {
  final int[] sites;
  final double[] lambda;
  final boolean[] attractive;

  OnSiteField(double[] u, TimeGrid time, DoubleUnaryOperator lambdaOfStrength) {
    super((int) Arrays.stream(u).filter(value -> value != 0).count(), time.slices());
    sites = IntStream.range(0, u.length).filter(i -> u[i] != 0).toArray();
    lambda =
        Arrays.stream(sites)
            .mapToDouble(i -> Math.abs(u[i]) * time.dtau())
            .map(lambdaOfStrength)
            .toArray();
    attractive = new boolean[width];
    for (int k = 0; k < width; k++) {
      attractive[k] = u[sites[k]] < 0;
    }
  }

  public int site(int k) {
    return sites[k];
  }

  /** The factor by which negating value k of a slice rescales its site, for spin up. */
  public double negationFactor(int slice, int k) {
    return Math.exp(-2 * lambda[k] * values[slice * width + k]);
  }

  /** The factor of spin down that goes with one of spin up. */
  public double downFactor(int k, double up) {
    return attractive[k] ? up : 1 / up;
  }

  /** The ratio of e^{−λs} that goes with a factor of spin up. */
  public double bosonicFactor(int k, double up) {
    return attractive[k] ? 1 / up : 1;
  }

  @Override
  public double exponent() {
    return Arrays.stream(lambda).max().orElse(0);
  }

  /** The factor e^{−λs} of the attractive sites. */
  @Override
  public double logWeight() {
    double sum = 0;
    for (int k = 0; k < width; k++) {
      for (int i = k; attractive[k] && i < values.length; i += width) {
        sum -= lambda[k] * values[i];
      }
    }
    return sum;
  }
}
