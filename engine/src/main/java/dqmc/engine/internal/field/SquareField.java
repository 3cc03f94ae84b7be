package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The field of e^{aX²}, with X = (n_i − 1) + s (n_j − 1) on a bond. X is 0, ±1 or ±2, so three
 * values do it exactly: φ = ±λ with probability p/2 each, and 0 otherwise, where 1 + p (cosh xλ −
 * 1) = e^{ax²} for x = 1 and 2.
 */
final class SquareField extends Field {
  private final List<Bond> bonds;
  private final int s;
  private final boolean rotated;
  private final double lambda;

  /** By φ/λ + 1. */
  private final double[] probability;

  /** e^{kλ} by k + 4. */
  private final double[] powers;

  SquareField(Decoupling.Squares squares, TimeGrid time) {
    super(squares.pairs().size(), time.slices());
    bonds = List.copyOf(squares.pairs());
    s = squares.sign();
    rotated = squares.rotated();
    double y = Math.expm1(time.dtau() * squares.strength());
    double excess = y * (3 + 2 * y + y * y / 2);
    lambda = Math.log1p(excess + Math.sqrt(excess * (excess + 2)));
    double p = y / excess;
    probability = new double[] {p / 2, 1 - p, p / 2};
    powers = IntStream.rangeClosed(-4, 4).mapToDouble(k -> Math.exp(k * lambda)).toArray();
  }

  @Override
  public List<Bond> rotation() {
    return rotated ? bonds : List.of();
  }

  @Override
  public void randomize(UniformRandomProvider random) {
    Arrays.setAll(
        values, i -> random.nextDouble() < probability[1] ? 0 : random.nextBoolean() ? 1 : -1);
  }

  @Override
  public int draws() {
    return 2 * width;
  }

  @Override
  public void update(int slice, Proposals proposals) {
    for (int k = 0, at = slice * width; k < width; k++, at++) {
      int present = (int) values[at];
      int proposed = (present + (proposals.uniform() < 0.5 ? 2 : 3)) % 3 - 1;
      int change = proposed - present;
      double bosonic =
          probability[proposed + 1] / probability[present + 1] * powers[4 - (1 + s) * change];
      Bond bond = bonds.get(k);
      if (proposals.offerPair(
          bond.from(), powers[4 + change], bond.to(), powers[4 + s * change], bosonic)) {
        values[at] = proposed;
      }
    }
  }

  @Override
  public void scale(int slice, int spin, double[] diagonal) {
    for (int k = 0, at = slice * width; k < width; k++, at++) {
      diagonal[bonds.get(k).from()] *= powers[4 + (int) values[at]];
      diagonal[bonds.get(k).to()] *= powers[4 + s * (int) values[at]];
    }
  }

  @Override
  public double exponent() {
    return lambda;
  }

  @Override
  public double logWeight() {
    double sum = 0;
    double zeroOverOne = Math.log(probability[1] / probability[0]);
    for (double value : values) {
      sum += value == 0 ? zeroOverOne : -(1 + s) * lambda * value;
    }
    return sum;
  }
}
