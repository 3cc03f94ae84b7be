package dqmc.engine.internal.field;

import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The field of a constrained path: Hirsch's ±1 on the slices that have been grown, and 0, which
 * stands for the mean-field propagator, on the rest.
 */
public final class PathField extends Field implements Part {
  /** The factor that the slices grown since it was last set have put on the walker's weight. */
  public double growth;

  /** The diagonal of each spin, and e^{−λs} of an attractive site, by 3 × site + s + 1. */
  private final double[][] factors;

  private final double[] bosonic;
  private final double exponent;

  public PathField(FermionModel model, TimeGrid time) {
    super(model.sites(), time.slices());
    factors = new double[2][3 * width];
    bosonic = new double[3 * width];
    double largest = 0;
    for (int site = 0; site < width; site++) {
      double u = model.potential().onSite(site);
      double lambda = DiscreteField.lambda(time.dtau() * Math.abs(u));
      largest = Math.max(largest, lambda);
      for (int s = -1; s <= 1; s++) {
        factors[0][3 * site + s + 1] = Math.exp(lambda * s);
        factors[1][3 * site + s + 1] = Math.exp((u < 0 ? lambda : -lambda) * s);
        bosonic[3 * site + s + 1] = u < 0 ? Math.exp(-lambda * s) : 1;
      }
    }
    exponent = largest;
  }

  /** Sets the trial slice, as a factor on the part of e^{−ΔτV} that no field holds. */
  public void setTrial(int spin, int site, double factor) {
    factors[spin][3 * site + 1] = factor;
  }

  @Override
  public void randomize(UniformRandomProvider random) {
    Arrays.fill(values, 0);
  }

  @Override
  public int draws() {
    return width;
  }

  /** Picks each s with the weight that the rest of the path would have if it were the trial one. */
  @Override
  public void update(int slice, Proposals proposals) {
    for (int site = 0; growth > 0 && site < width; site++) {
      double minus =
          Math.max(0, proposals.ratio(site, change(0, site, -1), change(1, site, -1)))
              * bosonic[3 * site];
      double plus =
          Math.max(0, proposals.ratio(site, change(0, site, 1), change(1, site, 1)))
              * bosonic[3 * site + 2];
      // Paths whose weight would turn negative are dropped: that is the constraint.
      growth *= (minus + plus) / 2;
      int s = proposals.uniform() * (minus + plus) < minus ? -1 : 1;
      if (growth > 0) {
        proposals.impose(site, change(0, site, s), change(1, site, s));
        values[slice * width + site] = s;
      }
    }
  }

  private double change(int spin, int site, int s) {
    return factors[spin][3 * site + s + 1] / factors[spin][3 * site + 1];
  }

  @Override
  public void scale(int slice, int spin, Diagonal diagonal) {
    for (int site = 0; site < width; site++) {
      diagonal.multiply(site, factors[spin][3 * site + 1 + (int) values[slice * width + site]]);
    }
  }

  @Override
  public double exponent() {
    return exponent;
  }

  @Override
  public double logWeight() {
    throw new UnsupportedOperationException("a path is grown, never moved as a whole");
  }
}
