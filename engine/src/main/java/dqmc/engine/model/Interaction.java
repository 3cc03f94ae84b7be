package dqmc.engine.model;

import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Lattice;
import java.util.List;

/** What a fermion Hamiltonian has beside its hopping and site energies. Immutable. */
@FunctionalInterface
public interface Interaction {
  /** Internal: its terms, which are all that the engine reads. */
  List<Term> terms(Lattice lattice);

  /**
   * The interaction as an operator, for two flavors.
   *
   * @throws IllegalArgumentException if it involves more than fermions
   */
  default Operator hamiltonian(Lattice lattice) {
    return TermOperators.sum(terms(lattice), 2);
  }

  /** The μ at which the interaction alone is particle-hole symmetric on this site: U/2. */
  default double halfFillingPotential(int site) {
    return 0;
  }

  /** Whether this site is a spin: it always holds one electron. */
  default boolean isLocalSpin(int site) {
    return false;
  }
}
