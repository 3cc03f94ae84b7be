package dqmc.engine.internal.term;

import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * K = Σ_bσ (k_bσ c†_from c_to + H.c.), and how its two spins are related. Spin 0 is up. Immutable.
 */
public final class KineticTerm {
  public final Phases phases;

  private final Complex[][] elements;
  private final boolean isComplex;
  private final boolean hasLikeSpins;
  private final boolean hasConjugateSpins;

  /** With the amplitude t_b of each bond, which enters as −t_b. */
  public KineticTerm(
      Lattice lattice, List<Bond> bonds, IntFunction<Complex> amplitude, Phases phases) {
    this.phases = phases;
    phases.checkFlux(lattice);
    int[] turns =
        phases.spinOrbit() == 0
            ? new int[lattice.unitCell().links().size()]
            : Turns.of(lattice.unitCell());
    elements = new Complex[2][bonds.size()];
    for (int b = 0; b < bonds.size(); b++) {
      Bond bond = bonds.get(b);
      Complex t = amplitude.apply(b);
      double angle = phases.angle(lattice, bond);
      for (int spin = 0; spin < 2; spin++) {
        int direction = phases.direction(spin);
        double spinOrbit = (1 - 2 * spin) * phases.spinOrbit() * turns[bond.link()];
        Complex bare =
            new Complex(-t.getReal(), spinOrbit - direction * t.getImaginary())
                .multiply(bond.sign());
        elements[spin][b] =
            Phases.rounded(angle == 0 ? bare : bare.multiply(Phases.unit(direction * angle)));
      }
    }
    isComplex =
        Arrays.stream(elements).flatMap(Arrays::stream).anyMatch(k -> k.getImaginary() != 0)
            || IntStream.range(0, 3)
                .anyMatch(d -> Phases.unit(lattice.twist(d)).getImaginary() != 0);
    hasLikeSpins = IntStream.range(0, bonds.size()).allMatch(b -> spinRatio(b, false) == 1);
    hasConjugateSpins = IntStream.range(0, bonds.size()).allMatch(b -> spinRatio(b, true) == 1);
  }

  public Complex element(int bond, int spin) {
    return elements[spin][bond];
  }

  /** The larger of the two spins'. */
  public double magnitude(int bond) {
    return Math.max(elements[0][bond].abs(), elements[1][bond].abs());
  }

  /**
   * ±1 if spin down has that multiple of the element of spin up, or of its conjugate; otherwise 0.
   */
  public int spinRatio(int bond, boolean conjugated) {
    Complex up = conjugated ? elements[0][bond].conjugate() : elements[0][bond];
    Complex down = elements[1][bond];
    return up.subtract(down).abs() == 0 ? 1 : up.add(down).abs() == 0 ? -1 : 0;
  }

  public boolean isComplex() {
    return isComplex;
  }

  /** K↓ = K↑, so that spin rotations are a symmetry. */
  public boolean hasLikeSpins() {
    return hasLikeSpins;
  }

  /** K↓ = conj K↑, so that time reversal is a symmetry. */
  public boolean hasConjugateSpins() {
    return hasConjugateSpins;
  }
}
