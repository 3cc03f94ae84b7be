package dqmc.engine.model;

import dqmc.engine.internal.field.Decoupling;
import dqmc.engine.internal.field.Field;
import dqmc.engine.internal.field.OnSiteField;
import dqmc.engine.internal.field.SquareField;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.UnitCell;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * J Σ s_i · S_i at half filling. The spin of conduction site i is an electron on site N + i, which
 * does not hop; {@link #withSpins} makes that lattice.
 *
 * @param conductionSites N
 */
public record Kondo(double coupling, int conductionSites) implements Interaction {
  /** βU/2 on the spins' sites: an empty or doubly occupied one has a weight of e^−14. */
  private static final double CHARGE_BARRIER = 14;

  /**
   * A spin switches between free and screened once in some tens of passes. A few spins make too few
   * such switches for an error bar, so a sweep passes over at least about this many.
   */
  private static final int SWITCHES = 8;

  public Kondo {
    if (!(coupling > 0 && Double.isFinite(coupling))) {
      throw new IllegalArgumentException(
          "J must be positive (antiferromagnetic) in the Kondo lattice, not " + coupling);
    }
  }

  /** The lattice with each orbital repeated, after all the others and without bonds. */
  public static Lattice withSpins(Lattice conduction) {
    UnitCell cell = conduction.unitCell();
    UnitCell doubled =
        new UnitCell(
            cell.vectors(),
            Stream.concat(cell.orbitals().stream(), cell.orbitals().stream()).toList(),
            cell.links());
    List<Integer> directions = IntStream.range(0, conduction.dimension()).boxed().toList();
    return new Lattice(
        doubled,
        directions.stream().map(conduction::length).toList(),
        directions.stream().map(conduction::boundary).toList());
  }

  @Override
  public Operator hamiltonian(Lattice lattice) {
    return Operator.sum(
        hybridizations().stream()
            .map(bond -> Operator.spinDot(bond.from(), bond.to()).times(coupling))
            .toList());
  }

  @Override
  public boolean isLocalSpin(int site) {
    return site >= conductionSites;
  }

  @Override
  public List<Bond> hybridizations() {
    return IntStream.range(0, conductionSites)
        .mapToObj(i -> new Bond(i, conductionSites + i, 0, 1))
        .toList();
  }

  /**
   * With one electron on the spin's site, J s·S = J/4 − (J/4) X², where X = Σ_σ (c†f + f†c) is n₊ −
   * n₋ in the orbitals (c ± f)/√2. A Hubbard U there commutes with the rest, so it freezes the
   * charge at no Trotter error (Assaad, Phys. Rev. Lett. 83, 796).
   */
  @Override
  public Decoupling decouple(FermionModel model, TimeGrid time, Algorithm algorithm) {
    if (algorithm.stabilization() == Algorithm.Stabilization.SPACE_TIME) {
      throw new IllegalArgumentException(
          "kondo does not support stabilization = spaceTime; remove that setting");
    }
    if (model.sites() != 2 * conductionSites
        || model.zeeman() != 0
        || model.symmetricMu().orElse(Double.NaN) != model.mu()) {
      throw new IllegalArgumentException(
          "kondo supports only the half-filled bipartite lattice: no mu, filling, tPrime, siteEnergy or zeeman, and no odd periodic length");
    }
    double[] u =
        IntStream.range(0, model.sites())
            .mapToDouble(i -> isLocalSpin(i) ? 2 * CHARGE_BARRIER / time.beta() : 0)
            .toArray();
    Field charge = OnSiteField.decouple(u, model, time, algorithm).fields().get(0);
    return new Decoupling(
        List.of(
            charge,
            new SquareField(hybridizations(), -1, time.dtau() * coupling / 4, time.slices(), true)),
        Decoupling.Channel.SPIN,
        1,
        Math.max(1, SWITCHES / conductionSites));
  }
}
