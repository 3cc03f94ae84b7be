package dqmc.engine.model;

import dqmc.engine.internal.term.KineticTerm;
import dqmc.engine.internal.term.Phases;
import dqmc.engine.internal.term.Potential;
import dqmc.engine.internal.term.Sublattices;
import dqmc.engine.internal.term.Term;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * H = −Σ_b (t_b c†_from c_to + H.c.) + Σ (ε_i − μ) n − h Σ (n↑ − n↓) + the interaction. For the
 * Hubbard model, half filling is at μ = U/2.
 */
public final class FermionModel {
  private final Lattice lattice;
  private final List<Bond> bonds;
  private final Interaction interaction;
  private final List<Term> interactionTerms;
  private final Settings settings;
  private final Potential potential;
  private final KineticTerm kinetic;

  /** The numbers of electrons in a ground state. */
  public record Electrons(int up, int down) {}

  /** Changed only while a model is copied. */
  private static final class Settings {
    List<Double> hopping = List.of();

    /** Empty for real amplitudes. */
    List<Double> imaginaryHopping = List.of();

    Phases phases = Phases.NONE;
    List<Double> siteEnergy = List.of();
    double mu;
    double zeeman;
    @Nullable Electrons electrons;
  }

  private FermionModel(
      Lattice lattice,
      List<Bond> bonds,
      Interaction interaction,
      List<Term> interactionTerms,
      Settings settings) {
    if (settings.hopping.size() != bonds.size() || settings.siteEnergy.size() != lattice.sites()) {
      throw new IllegalArgumentException(
          "the lattice needs %d hoppings and %d site energies, not %d and %d"
              .formatted(
                  bonds.size(),
                  lattice.sites(),
                  settings.hopping.size(),
                  settings.siteEnergy.size()));
    }
    finite("mu", List.of(settings.mu));
    finite("zeeman", List.of(settings.zeeman));
    this.lattice = lattice;
    this.bonds = bonds;
    this.interaction = interaction;
    this.interactionTerms = interactionTerms;
    this.settings = settings;
    Stream<Term> levels =
        IntStream.range(0, sites())
            .filter(i -> siteEnergy(i) != 0)
            .mapToObj(i -> new Term.Level(i, siteEnergy(i)));
    potential = new Potential(sites(), Stream.concat(interactionTerms.stream(), levels).toList());
    kinetic =
        new KineticTerm(
            lattice, bonds, b -> new Complex(hopping(b), imaginaryHopping(b)), settings.phases);
  }

  /** The model with t = 1, and t′, ε, μ and h all zero. */
  public static FermionModel of(Lattice lattice, Interaction interaction) {
    List<Bond> bonds = lattice.bonds();
    Settings settings = new Settings();
    settings.hopping = Collections.nCopies(bonds.size(), 0.0);
    settings.siteEnergy = Collections.nCopies(lattice.sites(), 0.0);
    return new FermionModel(lattice, bonds, interaction, interaction.terms(lattice), settings)
        .withHopping(1, 0);
  }

  private FermionModel with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.hopping = settings.hopping;
    copy.imaginaryHopping = settings.imaginaryHopping;
    copy.phases = settings.phases;
    copy.siteEnergy = settings.siteEnergy;
    copy.mu = settings.mu;
    copy.zeeman = settings.zeeman;
    copy.electrons = settings.electrons;
    change.accept(copy);
    return new FermionModel(lattice, bonds, interaction, interactionTerms, copy);
  }

  static List<Double> finite(String name, List<Double> values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(name + " must be a finite number, not " + value);
      }
    }
    return List.copyOf(values);
  }

  public FermionModel withHopping(double t, double tPrime) {
    return withHopping(bonds.stream().map(b -> lattice.link(b).second() ? tPrime : t).toList());
  }

  /** With one amplitude for each of {@link #bonds}. */
  public FermionModel withHopping(List<Double> amplitudes) {
    return withHopping(amplitudes, Collections.nCopies(amplitudes.size(), 0.0));
  }

  /** With the real and the imaginary part of each amplitude. */
  public FermionModel withHopping(List<Double> real, List<Double> imaginary) {
    if (real.size() != imaginary.size()) {
      throw new IllegalArgumentException(
          "the hopping has %d real parts, but %d imaginary ones"
              .formatted(real.size(), imaginary.size()));
    }
    return with(
        copy -> {
          copy.hopping = finite("the hopping", real);
          copy.imaginaryHopping = finite("the hopping", imaginary);
        });
  }

  /** With the flux 2πn/(Lx Ly) through each cell, in the Landau gauge along x. */
  public FermionModel withFluxQuanta(int n) {
    return with(
        copy -> copy.phases = new Phases(n, copy.phases.spinOrbit(), copy.phases.opposite()));
  }

  /** With Kane and Mele's iλ Σ ν_ij c†_i σz c_j between the second neighbors of a honeycomb. */
  public FermionModel withSpinOrbit(double lambda) {
    finite("spinOrbit", List.of(lambda));
    return with(
        copy -> copy.phases = new Phases(copy.phases.fluxQuanta(), lambda, copy.phases.opposite()));
  }

  /** Whether spin down gets the conjugate amplitudes, twist and flux. */
  public FermionModel withOppositePhases(boolean opposite) {
    return with(
        copy ->
            copy.phases = new Phases(copy.phases.fluxQuanta(), copy.phases.spinOrbit(), opposite));
  }

  public FermionModel withSiteEnergy(List<Double> energies) {
    return with(copy -> copy.siteEnergy = finite("siteEnergy", energies));
  }

  public FermionModel withMu(double chemicalPotential) {
    return with(copy -> copy.mu = chemicalPotential);
  }

  public FermionModel withZeeman(double field) {
    return with(copy -> copy.zeeman = field);
  }

  /**
   * In its ground state with this many electrons, and S_z = 0 or ½. The β of a simulation is then
   * twice the time of projection, and μ plays no part.
   */
  public FermionModel inGroundState(int count) {
    if (count < 1 || count > 2 * sites()) {
      throw new IllegalArgumentException(
          "electrons must be from 1 to " + 2 * sites() + " on this lattice, not " + count);
    }
    return inGroundState((count + 1) / 2, count / 2);
  }

  /** The same with this many electrons of each spin. */
  public FermionModel inGroundState(int up, int down) {
    if (Math.min(up, down) < 0 || Math.max(up, down) > sites() || up + down == 0) {
      throw new IllegalArgumentException(
          "up and down must each be from 0 to %d on this lattice, and not both 0, but are %d and %d"
              .formatted(sites(), up, down));
    }
    return with(copy -> copy.electrons = new Electrons(up, down));
  }

  /** Empty at a finite temperature. */
  public Optional<Electrons> electrons() {
    return Optional.ofNullable(settings.electrons);
  }

  public Lattice lattice() {
    return lattice;
  }

  public int sites() {
    return lattice.sites();
  }

  public List<Bond> bonds() {
    return bonds;
  }

  public Interaction interaction() {
    return interaction;
  }

  /** The real part of a bond's amplitude, without the phases of an edge or a flux. */
  public double hopping(int bond) {
    return settings.hopping.get(bond);
  }

  public double imaginaryHopping(int bond) {
    return settings.imaginaryHopping.isEmpty() ? 0 : settings.imaginaryHopping.get(bond);
  }

  /**
   * The real part of the element of K that a bond contributes for spin up: −t_b, with the phases of
   * an edge and a flux.
   */
  public double matrixElement(int bond) {
    return kinetic.element(bond, 0).getReal();
  }

  public double siteEnergy(int site) {
    return settings.siteEnergy.get(site);
  }

  public double mu() {
    return settings.mu;
  }

  public double zeeman() {
    return settings.zeeman;
  }

  /** Σ_j |K_ij| for each site: a bound on the hopping energy of one electron there. */
  public double[] hoppingStrength() {
    double[] strength = new double[sites()];
    for (int b = 0; b < bonds.size(); b++) {
      strength[bonds.get(b).from()] += kinetic.magnitude(b);
      strength[bonds.get(b).to()] += kinetic.magnitude(b);
    }
    return strength;
  }

  /** The μ at which the model is particle-hole symmetric, and so half filled, if there is one. */
  public OptionalDouble symmetricMu() {
    double first = potential.hartreeLevel(0, 1);
    boolean uniform =
        IntStream.range(0, sites())
            .allMatch(i -> Math.abs(potential.hartreeLevel(i, 1) - first) < 1e-13);
    return uniform && sublattices().isPresent() ? OptionalDouble.of(first) : OptionalDouble.empty();
  }

  /** Internal: the terms of the interaction and the site energies. */
  public Potential potential() {
    return potential;
  }

  /** Internal: the hopping, with all its phases. */
  public KineticTerm kinetic() {
    return kinetic;
  }

  /** Internal: whether a symmetry turns the spins over, so that there is no magnetization. */
  public boolean hasSpinMirror() {
    return zeeman() == 0 && (kinetic.hasLikeSpins() || kinetic.hasConjugateSpins());
  }

  /** Internal: the signs η of a particle-hole transformation of either kind, if there is one. */
  public Optional<double[]> sublattices() {
    return sublattices(true).or(() -> sublattices(false));
  }

  /**
   * Internal: signs with K↓ = −η K↑ η if {@code antiunitary}, and otherwise with K↓ = −η K↑ᵀ η,
   * that differ across each exchange.
   */
  public Optional<double[]> sublattices(boolean antiunitary) {
    return Sublattices.of(
        sites(),
        Stream.concat(
            IntStream.range(0, bonds.size())
                .filter(b -> kinetic.magnitude(b) != 0)
                .mapToObj(
                    b ->
                        new Bond(
                            bonds.get(b).from(),
                            bonds.get(b).to(),
                            0,
                            -kinetic.spinRatio(b, !antiunitary))),
            potential.of(Term.Exchange.class).stream()
                .map(term -> new Bond(term.site(), term.partner(), 0, -1))));
  }
}
