package dqmc.engine.model;

import dqmc.engine.internal.hopping.Sublattices;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * H = −Σ_b t_b (c†c + H.c.) + Σ (ε_i − μ) n − h Σ (n↑ − n↓) + the interaction. For the Hubbard
 * model, half filling is at μ = U/2.
 */
public final class FermionModel {
  private final Lattice lattice;
  private final List<Bond> bonds;
  private final Interaction interaction;
  private final List<Double> hopping;
  private final List<Double> siteEnergy;
  private final double mu;
  private final double zeeman;
  private final @Nullable Electrons electrons;

  /** The numbers of electrons in a ground state. */
  public record Electrons(int up, int down) {}

  private FermionModel(
      Lattice lattice,
      List<Bond> bonds,
      Interaction interaction,
      List<Double> hopping,
      List<Double> siteEnergy,
      double mu,
      double zeeman,
      @Nullable Electrons electrons) {
    if (hopping.size() != bonds.size() || siteEnergy.size() != lattice.sites()) {
      throw new IllegalArgumentException(
          "the lattice needs %d hoppings and %d site energies, not %d and %d"
              .formatted(bonds.size(), lattice.sites(), hopping.size(), siteEnergy.size()));
    }
    finite("mu", List.of(mu));
    finite("zeeman", List.of(zeeman));
    this.lattice = lattice;
    this.bonds = bonds;
    this.interaction = interaction;
    this.hopping = finite("the hopping", hopping);
    this.siteEnergy = finite("siteEnergy", siteEnergy);
    this.mu = mu;
    this.zeeman = zeeman;
    this.electrons = electrons;
  }

  /** The model with t = 1, and t′, ε, μ and h all zero. */
  public static FermionModel of(Lattice lattice, Interaction interaction) {
    List<Bond> bonds = lattice.bonds();
    return new FermionModel(
            lattice,
            bonds,
            interaction,
            Collections.nCopies(bonds.size(), 0.0),
            Collections.nCopies(lattice.sites(), 0.0),
            0,
            0,
            null)
        .withHopping(1, 0);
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
    return new FermionModel(
        lattice, bonds, interaction, amplitudes, siteEnergy, mu, zeeman, electrons);
  }

  public FermionModel withSiteEnergy(List<Double> energies) {
    return new FermionModel(lattice, bonds, interaction, hopping, energies, mu, zeeman, electrons);
  }

  public FermionModel withMu(double chemicalPotential) {
    return new FermionModel(
        lattice, bonds, interaction, hopping, siteEnergy, chemicalPotential, zeeman, electrons);
  }

  public FermionModel withZeeman(double field) {
    return new FermionModel(lattice, bonds, interaction, hopping, siteEnergy, mu, field, electrons);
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
    return new FermionModel(
        lattice, bonds, interaction, hopping, siteEnergy, mu, zeeman, new Electrons(up, down));
  }

  /** Empty at a finite temperature. */
  public Optional<Electrons> electrons() {
    return Optional.ofNullable(electrons);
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

  /** The amplitude of a bond, without the sign of an antiperiodic edge. */
  public double hopping(int bond) {
    return hopping.get(bond);
  }

  /** The element of K that a bond contributes: −t_b, with the sign of an antiperiodic edge. */
  public double matrixElement(int bond) {
    return -hopping(bond) * bonds.get(bond).sign();
  }

  public double siteEnergy(int site) {
    return siteEnergy.get(site);
  }

  public double mu() {
    return mu;
  }

  public double zeeman() {
    return zeeman;
  }

  /** Σ_j |K_ij| for each site: a bound on the hopping energy of one electron there. */
  public double[] hoppingStrength() {
    double[] strength = new double[sites()];
    for (int b = 0; b < bonds.size(); b++) {
      strength[bonds.get(b).from()] += Math.abs(hopping(b));
      strength[bonds.get(b).to()] += Math.abs(hopping(b));
    }
    return strength;
  }

  /** The μ at which the model is particle-hole symmetric, and so half filled, if there is one. */
  public OptionalDouble symmetricMu() {
    double first = siteEnergy(0) + interaction.halfFillingPotential(0);
    boolean uniform =
        IntStream.range(0, sites())
            .allMatch(
                i -> Math.abs(siteEnergy(i) + interaction.halfFillingPotential(i) - first) < 1e-13);
    return uniform && Sublattices.of(this).isPresent()
        ? OptionalDouble.of(first)
        : OptionalDouble.empty();
  }
}
