package dqmc.engine.internal.term;

import java.util.BitSet;
import java.util.List;

/** The sum of terms V, and what it adds up to on each site. Immutable. */
public final class Potential {
  private final List<Term> terms;
  private final double[] levels;
  private final double[] couplings;
  private final BitSet localSpins = new BitSet();

  public Potential(int sites, List<Term> terms) {
    // An exchange of no strength still makes its partner a spin.
    this.terms =
        terms.stream()
            .filter(t -> t instanceof Term.Exchange || t.strengths().stream().anyMatch(s -> s != 0))
            .toList();
    levels = new double[sites];
    couplings = new double[sites];
    of(Term.Level.class).forEach(term -> levels[term.site()] += term.energy());
    of(Term.OnSite.class).forEach(term -> couplings[term.site()] += term.u());
    of(Term.Exchange.class).forEach(term -> localSpins.set(term.partner()));
  }

  public List<Term> terms() {
    return terms;
  }

  /** The terms of one kind, in their order. */
  public <T extends Term> List<T> of(Class<T> kind) {
    return terms.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public boolean has(Class<? extends Term> kind) {
    return terms.stream().anyMatch(kind::isInstance);
  }

  /** Whether no term needs a field. */
  public boolean isFree() {
    return terms.stream().allMatch(Term.Level.class::isInstance);
  }

  /** ε_i. */
  public double level(int site) {
    return levels[site];
  }

  /** U_i. */
  public double onSite(int site) {
    return couplings[site];
  }

  /** The level of a site among others that hold this density: ε + U n/2. */
  public double hartreeLevel(int site, double density) {
    return levels[site] + density * couplings[site] / 2;
  }

  public boolean isLocalSpin(int site) {
    return localSpins.get(site);
  }
}
