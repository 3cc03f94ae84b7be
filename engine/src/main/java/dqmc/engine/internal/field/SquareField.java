package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Coupling;
import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The field of e^{aX²}, with X = (n_i − 1) + s (n_j − 1) on a bond. X is 0, ±1 or ±2, so three
 * values do it exactly: φ = ±λ with probability p/2 each, and 0 otherwise, where 1 + p (cosh xλ −
 * 1) = e^{ax²} for x = 1 and 2. For a < 0, λ is imaginary.
 */
final class SquareField extends Field {
  private final List<Bond> bonds;
  private final int s;
  private final boolean rotated;
  private final Coupling coupling;

  /** The magnitude of λ. */
  private final double lambda;

  /** By φ/λ + 1. */
  private final double[] probability;

  /** The change of φ by kλ on one site, by k + 2. */
  private final Move[] moves;

  SquareField(Decoupling.Squares squares, TimeGrid time) {
    super(squares.pairs().size(), time.slices());
    bonds = List.copyOf(squares.pairs());
    s = squares.sign();
    rotated = squares.rotated();
    double y = Math.expm1(time.dtau() * squares.strength());
    double excess = y * (3 + 2 * y + y * y / 2);
    coupling = y < 0 ? Coupling.IMAGINARY_CHARGE : Coupling.REAL_CHARGE;
    lambda =
        y < 0
            ? 2 * Math.asin(Math.sqrt(-excess / 2))
            : Math.log1p(excess + Math.sqrt(excess * (excess + 2)));
    double p = y / excess;
    probability = new double[] {p / 2, 1 - p, p / 2};
    moves =
        IntStream.rangeClosed(-2, 2)
            .mapToObj(k -> new Move().set(coupling, k * lambda))
            .toArray(Move[]::new);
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
      double odds = probability[proposed + 1] / probability[present + 1];
      Bond bond = bonds.get(k);
      if (proposals.offerPair(
          bond.from(), moves[2 + change], bond.to(), moves[2 + s * change], odds)) {
        values[at] = proposed;
      }
    }
  }

  @Override
  public void scale(int slice, int spin, Diagonal diagonal) {
    for (int k = 0, at = slice * width; k < width; k++, at++) {
      diagonal.multiply(bonds.get(k).from(), moves[2 + (int) values[at]].up);
      diagonal.multiply(bonds.get(k).to(), moves[2 + s * (int) values[at]].up);
    }
  }

  @Override
  public double exponent() {
    return coupling.isImaginary() ? 0 : lambda;
  }

  @Override
  public double angle(int spin) {
    double sum = 0;
    for (int i = 0; coupling.isImaginary() && i < values.length; i++) {
      sum += values[i];
    }
    return (1 + s) * lambda * sum;
  }

  @Override
  public double logWeight() {
    double sum = 0;
    double zeroOverOne = Math.log(probability[1] / probability[0]);
    for (double value : values) {
      sum += value == 0 ? zeroOverOne : -(1 + s) * exponent() * value;
    }
    return sum;
  }

  @Override
  public boolean isImaginary() {
    return coupling.isImaginary();
  }
}
