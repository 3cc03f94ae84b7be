package dqmc.engine.internal.decoupling;

import dqmc.engine.internal.term.Potential;
import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The terms of a Hamiltonian, rewritten as what fields can stand for: a U on each site, squares on
 * pairs of sites, and oscillators. All that a sweep knows of a model's interaction follows from it.
 */
public final class Decoupling {
  /** βU/2 on a local spin: an empty or doubly occupied site has a weight of e^−14. */
  private static final double CHARGE_BARRIER = 14;

  /**
   * A local spin switches between free and screened once in some tens of passes. A few spins make
   * too few such switches for an error bar, so a sweep passes over at least about this many.
   */
  private static final int SWITCHES = 8;

  /**
   * −strength Σ X², with X = (n_i − 1) + sign (n_j − 1) on each pair.
   *
   * @param rotated whether i and j stand for the orbitals (i + j)/√2 and (i − j)/√2
   */
  public record Squares(List<Bond> pairs, int sign, double strength, boolean rotated) {}

  private final FermionModel model;
  private final double[] onSite;
  private final List<Squares> squares = new ArrayList<>();
  private final List<Term.Oscillator> oscillators;
  private final int localSpins;
  private final boolean sticks;

  /** Refuses terms that no field here stands for. */
  public Decoupling(FermionModel model, double beta) {
    this.model = model;
    Potential potential = model.potential();
    onSite = IntStream.range(0, model.sites()).mapToDouble(potential::onSite).toArray();
    addDensities(potential.of(Term.Densities.class));
    // A time line turns over through a barrier that grows with β|U| and falls with the hopping.
    double[] hopping = model.hoppingStrength();
    sticks =
        IntStream.range(0, onSite.length)
            .anyMatch(
                i -> Math.abs(onSite[i]) > 1.25 * hopping[i] && beta * Math.abs(onSite[i]) > 12);
    localSpins = potential.of(Term.Exchange.class).size();
    addExchange(potential.of(Term.Exchange.class), beta);
    oscillators = potential.of(Term.Oscillator.class);
    checkOscillators();
  }

  /**
   * With m = n − 1 and s the sign of V, V m_i m_j = −(|V|/2)(m_i − s m_j)² + (|V|/2)(m_i² + m_j²).
   * The square takes a real charge field, and the rest adds |V| to U for each bond of a site. So
   * there is no sign problem, at any filling, if U ≤ −z|V|.
   */
  private void addDensities(List<Term.Densities> terms) {
    Map<Double, List<Bond>> byCoupling = new LinkedHashMap<>();
    for (Term.Densities term : terms) {
      onSite[term.site()] += Math.abs(term.v());
      onSite[term.partner()] += Math.abs(term.v());
      byCoupling
          .computeIfAbsent(term.v(), v -> new ArrayList<>())
          .add(new Bond(term.site(), term.partner(), 0, 1));
    }
    byCoupling.forEach(
        (v, pairs) -> {
          if (v != 0) {
            squares.add(new Squares(pairs, v > 0 ? -1 : 1, Math.abs(v) / 2, false));
          }
          // U = −z|V| must not turn repulsive by rounding.
          Arrays.setAll(onSite, i -> Math.abs(onSite[i]) < 1e-12 * Math.abs(v) ? 0 : onSite[i]);
        });
  }

  /**
   * With one electron on the spin's site, J s·S = J/4 − (J/4) X², where X = Σ_σ (c†f + f†c) is n₊ −
   * n₋ in the orbitals (c ± f)/√2. A Hubbard U there commutes with the rest, so it freezes the
   * charge at no Trotter error (Assaad, Phys. Rev. Lett. 83, 796).
   */
  private void addExchange(List<Term.Exchange> terms, double beta) {
    if (terms.isEmpty()) {
      return;
    }
    if (model.zeeman() != 0 || model.symmetricMu().orElse(Double.NaN) != model.mu()) {
      throw new IllegalArgumentException(
          "kondo supports only the half-filled bipartite lattice: no mu, filling, tPrime, siteEnergy or zeeman, and no odd periodic length");
    }
    double coupling = terms.get(0).coupling();
    List<Bond> pairs = terms.stream().map(t -> new Bond(t.site(), t.partner(), 0, 1)).toList();
    // The field must commute with all others, or the split would have an error of order Δτ.
    boolean isAlone = squares.isEmpty() && Arrays.stream(onSite).allMatch(u -> u == 0);
    if (!isAlone
        || pairs.stream().flatMap(pair -> Stream.of(pair.from(), pair.to())).distinct().count()
            < 2L * pairs.size()
        || terms.stream().anyMatch(term -> term.coupling() != coupling || !(coupling > 0))) {
      throw new IllegalArgumentException(
          "the exchange with local spins needs one positive J, pairs that share no site, and no other interaction");
    }
    terms.forEach(term -> onSite[term.partner()] = 2 * CHARGE_BARRIER / beta);
    squares.add(new Squares(pairs, -1, coupling / 4, true));
  }

  private void checkOscillators() {
    if (oscillators.isEmpty()) {
      return;
    }
    Term.Oscillator first = oscillators.get(0);
    List<Term.Oscillator> uniform =
        IntStream.range(0, model.sites())
            .mapToObj(i -> new Term.Oscillator(i, first.omega(), first.g()))
            .toList();
    if (!oscillators.equals(uniform) || !squares.isEmpty() || hasOnSite(1) || hasOnSite(-1)) {
      throw new IllegalArgumentException(
          "phonons need the same oscillator on every site, and no other interaction");
    }
  }

  private boolean hasOnSite(int sign) {
    return Arrays.stream(onSite).anyMatch(u -> sign * u > 0);
  }

  /** The U that the field of each site stands for. */
  public double[] onSite() {
    return onSite.clone();
  }

  public List<Squares> squares() {
    return List.copyOf(squares);
  }

  /** That of every site, if there are phonons. */
  public Optional<Term.Oscillator> oscillator() {
    return oscillators.stream().findFirst();
  }

  /** Whether some field is odd under a flip of the spins. */
  public boolean couplesToSpin() {
    return hasOnSite(1);
  }

  public boolean couplesToCharge() {
    return hasOnSite(-1) || !oscillators.isEmpty() || squares.stream().anyMatch(s -> !s.rotated);
  }

  public boolean hasFields() {
    return couplesToSpin() || couplesToCharge();
  }

  public SpinSymmetry symmetry() {
    Optional<FermionModel.Electrons> electrons = model.electrons();
    if (model.zeeman() == 0
        && electrons.map(e -> e.up() == e.down()).orElse(true)
        && !couplesToSpin()) {
      return SpinSymmetry.IDENTICAL;
    }
    boolean halfFilled =
        electrons
            .map(e -> e.up() + e.down() == model.sites() && model.symmetricMu().isPresent())
            .orElseGet(() -> Math.abs(model.symmetricMu().orElse(Double.NaN) - model.mu()) < 1e-13);
    return halfFilled && !couplesToCharge() ? SpinSymmetry.PARTICLE_HOLE : SpinSymmetry.NONE;
  }

  /** How many time lines a sweep must try to flip, to be ergodic. */
  public int globalMoves() {
    return sticks ? 2 : localSpins > 0 || !oscillators.isEmpty() ? 1 : 0;
  }

  /** How often a sweep passes over the fields. */
  public int passes() {
    return localSpins == 0 ? 1 : Math.max(1, SWITCHES / localSpins);
  }
}
