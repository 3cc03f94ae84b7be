package dqmc.engine.internal.decoupling;

import dqmc.engine.internal.linalg.Scalar;

/** How spin down follows from spin up, field by field. */
public enum SpinSymmetry {
  NONE,

  /** G↓ = G↑; also for any other number of flavors. */
  IDENTICAL,

  /** G↓ = conj G↑, so that the weight is |det|². */
  CONJUGATE,

  /** G↓ = 1 − η G↑ᵀ η, and det↓ = det↑ / Π det e^{−ΔτV↑}. */
  PARTICLE_HOLE,

  /** The conjugate of that, so that the weight is |det|² times a positive number. */
  CONJUGATE_HOLE,
  /** The spins mix, so that one G of twice the size holds both. */
  MIXED;

  public boolean conjugates() {
    return this == CONJUGATE || this == CONJUGATE_HOLE;
  }

  /** Whether the electrons of one spin are the holes of the other. */
  public boolean swapsHoles() {
    return this == PARTICLE_HOLE || this == CONJUGATE_HOLE;
  }

  /** The ratio of det↓ that follows from that of det↑, when its diagonal takes a factor. */
  public double downRatio(double upRatio, double downFactor) {
    return swapsHoles() ? upRatio * downFactor : upRatio;
  }

  /** Sets {@code result} to the complex ratio of the determinants of spin down. */
  public void downRatio(Scalar upRatio, Scalar downFactor, Scalar result) {
    result.set(upRatio.re, conjugates() ? -upRatio.im : upRatio.im);
    if (swapsHoles()) {
      result.multiply(downFactor);
    }
  }

  /** The number of Green's functions that must be computed. */
  public int spins() {
    return this == NONE ? 2 : 1;
  }
}
