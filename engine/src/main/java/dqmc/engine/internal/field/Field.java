package dqmc.engine.internal.field;

import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.lattice.Bond;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** One chain's values of an auxiliary field on every slice. They are its whole state. */
public abstract class Field {
  /** The number of values on a slice. */
  public final int width;

  /** Slice after slice. */
  public final double[] values;

  protected Field(int width, int slices) {
    this.width = width;
    values = new double[Math.multiplyExact(width, slices)];
  }

  /** The pairs of sites in whose sums and differences this field is diagonal; mostly none. */
  public List<Bond> rotation() {
    return List.of();
  }

  public abstract void randomize(UniformRandomProvider random);

  /** The number of uniform random numbers that {@link #update} uses. */
  public abstract int draws();

  /** Offers a change of each value on a slice. */
  public abstract void update(int slice, Proposals proposals);

  /** Multiplies the diagonal of e^{−ΔτV} of one spin (0 is up) by this field's share. */
  public abstract void scale(int slice, int spin, Diagonal diagonal);

  public boolean isImaginary() {
    return false;
  }

  /** The phase of the product of all that {@link #scale} does to one spin. */
  public double angle(int spin) {
    return 0;
  }

  /** The typical magnitude of the real exponent in {@link #scale}. */
  public abstract double exponent();

  /** ln |weight| apart from the determinants, up to a constant. */
  public abstract double logWeight();

  /** Makes a symmetric proposal that spans all slices: by default, negates one time line. */
  public void moveGlobally(UniformRandomProvider random) {
    for (int i = random.nextInt(width); i < values.length; i += width) {
      values[i] = -values[i];
    }
  }
}
