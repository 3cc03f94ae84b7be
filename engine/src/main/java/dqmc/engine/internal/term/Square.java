package dqmc.engine.internal.term;

import org.apache.commons.math3.complex.Complex;

/**
 * strength · (A − tr A/2)², for a Hermitian one-body root A. Without its trace, A is a sum of
 * products of two Majorana operators, so the square has no one-body part among half-filled
 * orbitals. Its field is real for a negative strength, and imaginary for a positive one.
 */
public record Square(double strength, Polynomial root) {
  public boolean isDiagonal() {
    return !root.has(monomial -> !monomial.isDiagonal());
  }

  /** The whole of it. */
  public Polynomial expanded() {
    Polynomial centered =
        new Polynomial().add(1, root).add(Monomial.ONE, new Complex(-root.trace() / 2));
    return new Polynomial().addProduct(new Complex(strength), centered, centered);
  }

  /** The U of an on-site term that spreads its levels as far: (U/2)(n − 1)² is such a square. */
  public double energy() {
    double reach = 0;
    for (Complex element : root.terms().values()) {
      reach += element.abs() / 2;
    }
    return 2 * Math.abs(strength) * reach * reach;
  }

  /** What the root is, in words. */
  public String kind() {
    if (root.has(Monomial::flipsSpin)) {
      return "spin flips";
    }
    boolean isAlike =
        !root.has(term -> root.modes().stream().anyMatch(mode -> differs(term, Mode.flavor(mode))));
    if (isDiagonal()) {
      return isAlike ? "charges" : "spins";
    }
    String motion =
        root.has(Monomial::isDiagonal)
            ? "densities and hopping"
            : root.isReal(true) ? "currents" : "hopping";
    return isAlike ? motion : "spin-dependent " + motion;
  }

  private boolean differs(Monomial term, int flavor) {
    int from = Mode.of(Mode.site(term.from()), flavor);
    int to = Mode.of(Mode.site(term.to()), flavor);
    return !root.isClose(root.get(term), root.get(Monomial.of(from, to)));
  }
}
