package dqmc.engine.internal.linalg;

/** A running product, as a mantissa and a binary exponent, so that it cannot overflow. */
public final class LogDeterminant {
  /** The binary exponent that the mantissa may reach before it is scaled back. */
  private static final int SLACK = 200;

  private final Scalar mantissa = new Scalar().set(1, 0);
  private long exponent;

  public void reset() {
    mantissa.set(1, 0);
    exponent = 0;
  }

  public void set(LogDeterminant other) {
    mantissa.set(other.mantissa);
    exponent = other.exponent;
  }

  public void multiply(double factor) {
    mantissa.multiply(factor);
    scaleBack();
  }

  public void multiply(Scalar factor) {
    mantissa.multiply(factor);
    scaleBack();
  }

  public void multiply(LogDeterminant other) {
    multiply(other.mantissa);
    exponent += other.exponent;
  }

  public void multiplyByPower(Scalar base, int power) {
    double binary = power * Math.log(base.abs()) / Math.log(2);
    double angle = power * Math.atan2(base.im, base.re);
    mantissa.multiply(Math.cos(angle), Math.sin(angle));
    exponent += (long) Math.rint(binary);
    multiply(Math.pow(2, binary - Math.rint(binary)));
  }

  private void scaleBack() {
    int shift = Math.getExponent(Math.abs(mantissa.re) + Math.abs(mantissa.im));
    if (Math.abs(shift) > SLACK) {
      mantissa.set(Math.scalb(mantissa.re, -shift), Math.scalb(mantissa.im, -shift));
      exponent += shift;
    }
  }

  /** Multiplies {@code phase} by that of this product. */
  public void turn(Scalar phase) {
    phase.multiply(mantissa).normalize();
  }

  public double logMagnitude() {
    return Math.log(mantissa.abs()) + exponent * Math.log(2);
  }
}
