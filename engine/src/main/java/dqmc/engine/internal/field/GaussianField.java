package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.decoupling.Determinants;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** A field with the normal distribution, and λ² = Δτ|U|. */
public final class GaussianField extends OnSiteField {
  private final Move move = new Move();

  GaussianField(Decoupling decoupling, Determinants determinants, TimeGrid time) {
    super(decoupling, determinants, time, strength -> Math.sqrt(Math.abs(strength)));
  }

  private Move change(int k, double difference) {
    return move.set(couplings[k], lambda[k] * difference);
  }

  @Override
  public Move negation(int k, double value) {
    return change(k, -2 * value);
  }

  /** The Box–Muller transform of two uniform numbers. */
  public static double normal(double first, double second) {
    return Math.sqrt(-2 * Math.log1p(-first)) * Math.cos(2 * Math.PI * second);
  }

  @Override
  public void randomize(UniformRandomProvider random) {
    Arrays.setAll(values, i -> normal(random.nextDouble(), random.nextDouble()));
  }

  @Override
  public int draws() {
    return 3 * width;
  }

  /** A new value is drawn from the normal weight itself, which therefore cancels in the ratio. */
  @Override
  public void update(int slice, Proposals proposals) {
    for (int k = 0, i = slice * width; k < width; k++, i++) {
      double proposed = normal(proposals.uniform(), proposals.uniform());
      if (proposals.offer(sites[k], change(k, proposed - values[i]))) {
        values[i] = proposed;
      }
    }
  }

  @Override
  void scale(int slice, int spin, Diagonal diagonal, int first) {
    for (int k = 0, i = slice * width; k < width; k++, i++) {
      diagonal.multiply(first + sites[k], change(k, values[i]).factor(spin));
    }
  }

  @Override
  public double logWeight() {
    double sum = super.logWeight();
    for (double value : values) {
      sum -= value * value / 2;
    }
    return sum;
  }
}
