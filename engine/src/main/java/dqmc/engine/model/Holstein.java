package dqmc.engine.model;

import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Lattice;
import java.util.List;

/** ω Σ a†a + g Σ (a + a†)(n − 1), with one phonon mode on each site. */
public record Holstein(double g, double omega) implements Interaction {
  public Holstein {
    check(g, omega);
  }

  static void check(double g, double omega) {
    FermionModel.finite("g", List.of(g));
    if (!(omega > 0 && Double.isFinite(omega))) {
      throw new IllegalArgumentException("omega must be a positive number, not " + omega);
    }
  }

  @Override
  public List<Term> terms(Lattice lattice) {
    return List.of(new Term.Vibration(Term.Vibration.Kind.HOLSTEIN, omega, g, 0, 0));
  }
}
