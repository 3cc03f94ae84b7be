package dqmc.engine.internal.decoupling;

import dqmc.engine.model.Algorithm;

/**
 * How a field φ enters the weight: as e^{φ(n↑ − n↓)} or as e^{φ(n − 1)}, with a real or an
 * imaginary φ.
 */
public enum Coupling {
  REAL_SPIN,
  REAL_CHARGE,
  IMAGINARY_SPIN,
  IMAGINARY_CHARGE;

  /** The coupling of the field of an on-site U in a channel. */
  static Coupling of(double u, Algorithm.Channel channel) {
    return channel == Algorithm.Channel.SPIN
        ? (u > 0 ? REAL_SPIN : IMAGINARY_SPIN)
        : (u > 0 ? IMAGINARY_CHARGE : REAL_CHARGE);
  }

  public boolean isCharge() {
    return this == REAL_CHARGE || this == IMAGINARY_CHARGE;
  }

  public boolean isImaginary() {
    return this == IMAGINARY_SPIN || this == IMAGINARY_CHARGE;
  }
}
