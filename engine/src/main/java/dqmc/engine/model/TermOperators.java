package dqmc.engine.model;

import dqmc.engine.internal.term.Term;
import java.util.List;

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
