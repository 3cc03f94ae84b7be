package dqmc.engine.internal.linalg;

import static dqmc.engine.internal.linalg.Simd.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;

/** A diagonal matrix, padded with ones to the length of a column. It starts as the identity. */
public final class Diagonal {
  public final double[] re;

  /** Empty for a real one. */
  public final double[] im;

  public Diagonal(int size, boolean isComplex) {
    re = new double[Matrix.padded(size)];
    im = new double[isComplex ? re.length : 0];
    Arrays.fill(re, 1);
  }

  public boolean isComplex() {
    return im.length > 0;
  }

  /** A real one. */
  public static Diagonal of(double[] values) {
    Diagonal diagonal = new Diagonal(values.length, false);
    System.arraycopy(values, 0, diagonal.re, 0, values.length);
    return diagonal;
  }

  public void copyFrom(Diagonal real) {
    Simd.copy(re.length, real.re, 0, re, 0);
    if (isComplex()) {
      Arrays.fill(im, 0);
    }
  }

  public void multiply(int i, double factor) {
    multiply(i, factor, 0);
  }

  public void multiply(int i, Scalar factor) {
    multiply(i, factor.re, factor.im);
  }

  /** A real diagonal takes real factors only. */
  public void multiply(int i, double real, double imaginary) {
    double before = re[i];
    re[i] = before * real;
    if (isComplex()) {
      re[i] -= im[i] * imaginary;
      im[i] = before * imaginary + im[i] * real;
    }
  }

  public double abs(int i) {
    return isComplex() ? Math.sqrt(re[i] * re[i] + im[i] * im[i]) : Math.abs(re[i]);
  }

  /** Sets the elements to the reciprocals of another's. */
  public void invertFrom(Diagonal other) {
    if (!isComplex()) {
      for (int i = 0; i < re.length; i += Simd.LANES) {
        broadcast(SPECIES, 1).div(fromArray(SPECIES, other.re, i)).intoArray(re, i);
      }
      return;
    }
    for (int i = 0; i < re.length; i++) {
      double scale = 1 / (other.re[i] * other.re[i] + other.im[i] * other.im[i]);
      re[i] = other.re[i] * scale;
      im[i] = -other.im[i] * scale;
    }
  }
}
