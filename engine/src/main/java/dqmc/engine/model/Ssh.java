package dqmc.engine.model;

import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Lattice;
import java.util.List;

/**
 * ω Σ a†a + g Σ X_b hop(b) over the nearest bonds, with X = a + a†.
 *
 * @param onSites whether X_b is the stretch of the bond between vibrating sites, and not an
 *     oscillator of its own
 */
public record Ssh(double g, double omega, boolean onSites) implements Interaction {
  public Ssh {
    Holstein.check(g, omega);
  }

  @Override
  public List<Term> terms(Lattice lattice) {
    return List.of(
        new Term.Vibration(
            onSites ? Term.Vibration.Kind.ON_SITES : Term.Vibration.Kind.ON_BONDS, omega, g, 0, 0));
  }
}
