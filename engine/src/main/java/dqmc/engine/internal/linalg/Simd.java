package dqmc.engine.internal.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The machine's vector shape, and the level-1 kernels on it. Lengths are multiples of LANES. */
public final class Simd {
  /** No wider than the padding of a matrix. */
  public static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Matrix.PADDING
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  public static final int LANES = SPECIES.length();

  /**
   * A vector that is carried around a loop is cast to this before a method is called on it. JDK 17
   * otherwise takes its class from a profile, and now and then fails to, after which every vector
   * is an object.
   */
  static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private Simd() {}

  public static DoubleVector load(double[] array, int offset) {
    return DoubleVector.fromArray(SPECIES, array, offset);
  }

  public static DoubleVector splat(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  /** y = x. For short columns this beats the call that System.arraycopy makes. */
  public static void copy(int length, double[] x, int x0, double[] y, int y0) {
    for (int i = 0; i < length; i += LANES) {
      load(x, x0 + i).intoArray(y, y0 + i);
    }
  }

  /** y = factor · x. */
  public static void scale(int length, double factor, double[] x, int x0, double[] y, int y0) {
    DoubleVector f = splat(factor);
    for (int i = 0; i < length; i += LANES) {
      load(x, x0 + i).mul(f).intoArray(y, y0 + i);
    }
  }

  /** y += factor · x. */
  public static void addScaled(int length, double factor, double[] x, int x0, double[] y, int y0) {
    DoubleVector f = splat(factor);
    for (int i = 0; i < length; i += LANES) {
      load(x, x0 + i).fma(f, load(y, y0 + i)).intoArray(y, y0 + i);
    }
  }

  /** (x, y) = (a x + b y, b x + d y), for two columns of one array. */
  public static void mix(int length, double a, double b, double d, double[] data, int x0, int y0) {
    for (int i = 0; i < length; i += LANES) {
      DoubleVector x = load(data, x0 + i);
      DoubleVector y = load(data, y0 + i);
      x.fma(splat(a), y.mul(splat(b))).intoArray(data, x0 + i);
      y.fma(splat(d), x.mul(splat(b))).intoArray(data, y0 + i);
    }
  }

  /** The first index of the largest magnitude; 0 if there is a NaN. */
  static int indexOfLargest(int length, double[] x, int x0) {
    // Magnitudes order like their bit patterns, and an integer maximum is one instruction.
    LongVector best = splat(0).reinterpretAsLongs();
    for (int i = 0; i < length; i += LANES) {
      best = best.max(load(x, x0 + i).abs().reinterpretAsLongs());
    }
    DoubleVector largest = splat(Double.longBitsToDouble(best.reduceLanes(VectorOperators.MAX)));
    for (int i = 0; i < length; i += LANES) {
      if (load(x, x0 + i).abs().eq(largest).anyTrue()) {
        int index = i;
        double magnitude = largest.lane(0);
        while (Math.abs(x[x0 + index]) != magnitude) {
          index++;
        }
        return index;
      }
    }
    return 0;
  }
}
