package dqmc.engine.model;

import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Bond;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Internal: what each term means in fermion operators. */
public final class TermOperators {
  private TermOperators() {}

  /**
   * The sum of these terms.
   *
   * @throws IllegalArgumentException if one involves more than fermions
   */
  public static Operator sum(List<? extends Term> terms) {
    return Operator.sum(terms.stream().map(TermOperators::of).toList());
  }

  /** Σ_σ k_σ c†_from c_to of a bond, which enters K with its conjugate. */
  public static Operator hop(FermionModel model, int b) {
    Bond bond = model.bonds().get(b);
    return Operator.sum(
        Arrays.stream(Spin.values())
            .map(
                spin -> {
                  Complex k = model.kinetic().element(b, spin.index());
                  return Operator.cDag(bond.from(), spin)
                      .times(Operator.c(bond.to(), spin))
                      .times(k.getReal(), k.getImaginary());
                })
            .toList());
  }

  private static Operator of(Term term) {
    if (term instanceof Term.Level level) {
      return Operator.n(level.site()).times(level.energy());
    }
    if (term instanceof Term.OnSite onSite) {
      return Operator.n(onSite.site(), Spin.UP)
          .times(Operator.n(onSite.site(), Spin.DOWN))
          .times(onSite.u());
    }
    if (term instanceof Term.Densities pair) {
      return excess(pair.site()).times(excess(pair.partner())).times(pair.v());
    }
    if (term instanceof Term.Exchange exchange) {
      return Operator.spinDot(exchange.site(), exchange.partner()).times(exchange.coupling());
    }
    throw new IllegalArgumentException(
        "exact does not solve holstein: phonons have infinitely many states");
  }

  private static Operator excess(int site) {
    return Operator.n(site).minus(Operator.ONE);
  }
}
