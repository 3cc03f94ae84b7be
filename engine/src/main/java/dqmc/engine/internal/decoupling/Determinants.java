package dqmc.engine.internal.decoupling;

import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.ModeLayout;
import java.util.Optional;

/**
 * How the determinants that a chain computes make up its weight.
 *
 * @param eta the signs of a symmetry that swaps holes
 * @param halfFills whether each sector is particle-hole symmetric by itself
 * @param proof why every weight is positive, if that is known
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Determinants(
    ModeLayout layout,
    SpinSymmetry symmetry,
    boolean isComplex,
    double[] eta,
    boolean halfFills,
    Optional<String> proof) {
  /** Without any use of a symmetry. */
  public static Determinants plain(ModeLayout layout, boolean isComplex) {
    SpinSymmetry symmetry =
        layout.mixesSpins()
            ? SpinSymmetry.MIXED
            : layout.flavors() == 2 ? SpinSymmetry.NONE : SpinSymmetry.IDENTICAL;
    return new Determinants(layout, symmetry, isComplex, new double[0], false, Optional.empty());
  }

  /** These determinants, where spin up stands for both spins. */
  public Determinants identical() {
    return new Determinants(layout, SpinSymmetry.IDENTICAL, isComplex, eta, false, proof);
  }

  /** The sectors that are computed. */
  public int count() {
    return symmetry.spins();
  }

  /** The number of sectors for which each of them stands. */
  public int power() {
    return layout.sectors() / count();
  }

  /** Whether complex determinants are known to give a weight without a phase. */
  public boolean cancelPhases() {
    return isComplex && proof.isPresent();
  }

  /** Turns the factors on the computed determinants into the factor on all of them. */
  public Scalar combine(Scalar first, Scalar second) {
    if (count() == 2) {
      return first.multiply(second);
    }
    double re = first.re;
    double im = symmetry.conjugates() ? -first.im : first.im;
    for (int k = 1; k < power(); k++) {
      first.multiply(re, im);
    }
    return first;
  }

  /**
   * The t in the factor e^{φt} that a field φ(A − tr A/2) puts on the weight beside those
   * determinants, given the trace of A in the first flavor and in each other one.
   */
  public double bosonicExponent(double first, double other) {
    return -(first + (layout.flavors() - 1) * other) / 2 + (symmetry.swapsHoles() ? other : 0);
  }
}
