package dqmc.engine.internal.decoupling;

/** How spin down follows from spin up, field by field. */
public enum SpinSymmetry {
  NONE,
  /** G↓ = G↑. */
  IDENTICAL,
  /** G↓ = 1 − η G↑ᵀ η, and det↓ = det↑ / Π det e^{−ΔτV↑}. */
  PARTICLE_HOLE;

  /**
   * Where one spin gives the other: the ratio of det↓, when its diagonal is rescaled by a factor.
   */
  public double downRatio(double upRatio, double downFactor) {
    return this == IDENTICAL ? upRatio : upRatio * downFactor;
  }

  /** The number of Green's functions that must be computed. */
  public int spins() {
    return this == NONE ? 2 : 1;
  }
}
