package dqmc.engine.internal.linalg;

/** A complex number that changes in place, so that a sweep allocates nothing. */
public final class Scalar {
  public double re;
  public double im;

  public Scalar set(double real, double imaginary) {
    re = real;
    im = imaginary;
    return this;
  }

  public Scalar set(Scalar other) {
    return set(other.re, other.im);
  }

  /** e^{i angle}. */
  public Scalar setPhase(double angle) {
    return set(Math.cos(angle), Math.sin(angle));
  }

  public Scalar add(double real, double imaginary) {
    return set(re + real, im + imaginary);
  }

  public Scalar add(Scalar other) {
    return add(other.re, other.im);
  }

  public Scalar multiply(double factor) {
    return set(re * factor, im * factor);
  }

  public Scalar multiply(double real, double imaginary) {
    return set(re * real - im * imaginary, re * imaginary + im * real);
  }

  public Scalar multiply(Scalar other) {
    return multiply(other.re, other.im);
  }

  public Scalar conjugate() {
    return set(re, -im);
  }

  public Scalar invert() {
    return im == 0 ? set(1 / re, 0) : conjugate().multiply(1 / (re * re + im * im));
  }

  /** Divides by the magnitude, which leaves a real number exactly ±1. */
  public Scalar normalize() {
    return im == 0 ? set(Math.signum(re), 0) : multiply(1 / abs());
  }

  public double abs() {
    return im == 0 ? Math.abs(re) : Math.sqrt(re * re + im * im);
  }
}
