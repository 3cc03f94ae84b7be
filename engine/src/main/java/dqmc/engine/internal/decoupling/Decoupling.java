package dqmc.engine.internal.decoupling;

import dqmc.engine.internal.term.Potential;
import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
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
   * −strength Σ X², with X = (n_i − 1) + sign (n_j − 1) on each pair. Its field is imaginary for a
   * negative strength.
   *
   * @param rotated whether i and j stand for the orbitals (i + j)/√2 and (i − j)/√2
   */
  public record Squares(List<Bond> pairs, int sign, double strength, boolean rotated) {}

  private final FermionModel model;
  private final Algorithm algorithm;
  private final double[] onSite;
  private final List<Squares> squares = new ArrayList<>();
  private final List<Term.Oscillator> oscillators;
  private final int localSpins;
  private final boolean sticks;

  /** Refuses terms that no field here stands for. */
  public Decoupling(FermionModel model, double beta, Algorithm algorithm) {
    this.model = model;
    this.algorithm = algorithm;
    Potential potential = model.potential();
    onSite = IntStream.range(0, model.sites()).mapToDouble(potential::onSite).toArray();
    addDensities(potential.of(Term.Densities.class));
    // A time line turns over through a barrier that grows with β|U| and falls with the hopping.
    double[] hopping = model.hoppingStrength();
    sticks =
        IntStream.range(0, onSite.length)
            .anyMatch(
                i ->
                    !coupling(i).isImaginary()
                        && Math.abs(onSite[i]) > 1.25 * hopping[i]
                        && beta * Math.abs(onSite[i]) > 12);
    localSpins = potential.of(Term.Exchange.class).size();
    addExchange(potential.of(Term.Exchange.class), beta);
    oscillators = potential.of(Term.Oscillator.class);
    checkOscillators();
  }

  /**
   * With m = n − 1 and s the sign of V, V m_i m_j = −(|V|/2)(m_i − s m_j)² + (|V|/2)(m_i² + m_j²).
   * The square takes a real charge field, and the rest adds |V| to U for each bond of a site. So
   * there is no sign problem, at any filling, if U ≤ −z|V|. With the other sign of s the field is
   * imaginary and |V| is subtracted, which has none at half filling if U ≥ z|V|.
   */
  private void addDensities(List<Term.Densities> terms) {
    int side = algorithm.imaginaryBonds() ? -1 : 1;
    Map<Double, List<Bond>> byCoupling = new LinkedHashMap<>();
    for (Term.Densities term : terms) {
      onSite[term.site()] += side * Math.abs(term.v());
      onSite[term.partner()] += side * Math.abs(term.v());
      byCoupling
          .computeIfAbsent(term.v(), v -> new ArrayList<>())
          .add(new Bond(term.site(), term.partner(), 0, 1));
    }
    byCoupling.forEach(
        (v, pairs) -> {
          if (v != 0) {
            squares.add(new Squares(pairs, v > 0 ? -side : side, side * Math.abs(v) / 2, false));
          }
          // |U| = z|V| must not leave a rest by rounding.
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
    if (!oscillators.equals(uniform)
        || !squares.isEmpty()
        || Arrays.stream(onSite).anyMatch(u -> u != 0)) {
      throw new IllegalArgumentException(
          "phonons need the same oscillator on every site, and no other interaction");
    }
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

  /** That of the field of a site with U ≠ 0. */
  public Coupling coupling(int site) {
    double u = onSite[site];
    return Coupling.of(
        u, algorithm.channel().orElse(u > 0 ? Algorithm.Channel.SPIN : Algorithm.Channel.CHARGE));
  }

  /** Those of the fields of U. */
  public Set<Coupling> onSiteCouplings() {
    return IntStream.range(0, onSite.length)
        .filter(i -> onSite[i] != 0)
        .mapToObj(this::coupling)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Coupling.class)));
  }

  /** Those of all fields but that of an exchange, which keeps every symmetry. */
  private Set<Coupling> couplings() {
    Set<Coupling> all = onSiteCouplings();
    squares.stream()
        .filter(s -> !s.rotated)
        .forEach(s -> all.add(s.strength > 0 ? Coupling.REAL_CHARGE : Coupling.IMAGINARY_CHARGE));
    oscillator().ifPresent(phonons -> all.add(Coupling.REAL_CHARGE));
    return all;
  }

  public boolean hasFields() {
    return !couplings().isEmpty();
  }

  public boolean hasImaginaryFields() {
    return couplings().stream().anyMatch(Coupling::isImaginary);
  }

  /** Whether the Green's functions are complex. */
  public boolean isComplex() {
    return model.kinetic().isComplex() || hasImaginaryFields();
  }

  /** Whether a symmetry makes every weight positive. */
  public boolean isSignFree() {
    return !hasFields()
        || (isComplex() ? symmetry().conjugates() : symmetry() != SpinSymmetry.NONE);
  }

  /** Of those that hold, one that rules out a sign problem, if any does. */
  public SpinSymmetry symmetry() {
    Stream<SpinSymmetry> conjugating =
        isComplex()
            ? Stream.of(SpinSymmetry.CONJUGATE, SpinSymmetry.CONJUGATE_HOLE)
            : Stream.empty();
    Set<Coupling> couplings = couplings();
    return Stream.concat(conjugating, Stream.of(SpinSymmetry.IDENTICAL, SpinSymmetry.PARTICLE_HOLE))
        .filter(symmetry -> couplings.stream().allMatch(coupling -> coupling.keeps(symmetry)))
        .filter(this::holdsWithoutFields)
        .findFirst()
        .orElse(SpinSymmetry.NONE);
  }

  private boolean holdsWithoutFields(SpinSymmetry symmetry) {
    Optional<FermionModel.Electrons> electrons = model.electrons();
    if (symmetry.swapsHoles()) {
      OptionalDouble symmetricMu = model.symmetricMu();
      return symmetricMu.isPresent()
          && model.sublattices(symmetry.conjugates()).isPresent()
          && electrons
              .map(e -> e.up() + e.down() == model.sites())
              .orElse(Math.abs(symmetricMu.getAsDouble() - model.mu()) < 1e-13);
    }
    return model.zeeman() == 0
        && electrons.map(e -> e.up() == e.down()).orElse(true)
        && (symmetry.conjugates()
            ? model.kinetic().hasConjugateSpins()
            : model.kinetic().hasLikeSpins());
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
