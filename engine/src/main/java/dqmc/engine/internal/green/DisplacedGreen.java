package dqmc.engine.internal.green;

import dqmc.engine.internal.linalg.Matrix;

/** The three Green's functions of one spin between 0 and τ, before symmetrizing. */
public final class DisplacedGreen {
  /** G(τ,0) = ⟨c(τ) c†(0)⟩. */
  public final Matrix forward;

  /** −G(0,τ), whose element (j, i) is ⟨c†_i(τ) c_j(0)⟩. */
  public final Matrix backward;

  /** G(τ,τ). */
  public final Matrix equal;

  public DisplacedGreen(int sites, boolean isComplex) {
    forward = new Matrix(sites, sites, isComplex);
    backward = new Matrix(sites, sites, isComplex);
    equal = new Matrix(sites, sites, isComplex);
  }
}
