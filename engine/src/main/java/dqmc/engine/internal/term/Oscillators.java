package dqmc.engine.internal.term;

import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Point;
import dqmc.engine.lattice.UnitCell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The phonons of a model. They are numbered like sites, with some kinds in each cell; one whose
 * bond an open edge cuts is absent. Immutable.
 */
public final class Oscillators {
  public final Term.Vibration vibration;

  /** The position of each kind of oscillator within a cell. */
  public final List<Point> positions = new ArrayList<>();

  public final List<Coupling> couplings = new ArrayList<>();

  /** The neighbors between which the dispersion acts. */
  public final List<Spring> springs = new ArrayList<>();

  private final int cells;
  private final BitSet present = new BitSet();

  /** An oscillator's share in a displacement. */
  public record Arm(int oscillator, double weight) {}

  /**
   * g (Σ weight X) (A − tr A/2), for a one-body operator A.
   *
   * @param bond that of K which it modulates, or −1
   */
  public record Coupling(List<Arm> arms, Polynomial operator, int bond) {}

  /** Two oscillators. */
  public record Spring(int from, int to) {}

  public Oscillators(Term.Vibration vibration, Lattice lattice, KineticTerm kinetic, int flavors) {
    this.vibration = vibration;
    cells = lattice.cells();
    List<Bond> bonds = lattice.bonds();
    int[] nearest =
        IntStream.range(0, bonds.size())
            .filter(b -> !lattice.link(bonds.get(b)).second())
            .toArray();
    if (vibration.kind() != Term.Vibration.Kind.HOLSTEIN && nearest.length == 0) {
      throw new IllegalArgumentException("ssh needs a lattice with bonds");
    }
    switch (vibration.kind()) {
      case HOLSTEIN -> {
        addLayer(lattice);
        for (int i = 0; i < lattice.sites(); i++) {
          couplings.add(new Coupling(List.of(new Arm(i, 1)), Polynomial.charge(i, flavors), -1));
        }
      }
      case ON_BONDS -> addOnBonds(lattice, kinetic, nearest);
      case ON_SITES -> addOnSites(lattice, kinetic, nearest);
    }
    // The modes have Ω² = ω (ω + 4 dispersion λ), where λ is at most twice the most neighbors.
    int[] neighbors = new int[count()];
    springs.forEach(
        spring -> {
          neighbors[spring.from]++;
          neighbors[spring.to]++;
        });
    double least = -vibration.omega() / (8 * Arrays.stream(neighbors).max().orElse(0));
    if (vibration.dispersion() <= least) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "dispersion must be above %.6g here, or a phonon may lose its frequency",
              least));
    }
  }

  /** One oscillator on each site. */
  private void addLayer(Lattice lattice) {
    int first = count();
    positions.addAll(lattice.unitCell().orbitals());
    present.set(first, count());
    lattice
        .nearestBonds()
        .forEach(bond -> springs.add(new Spring(first + bond.from(), first + bond.to())));
  }

  /** Two bonds are neighbors where they meet in a site. */
  private void addOnBonds(Lattice lattice, KineticTerm kinetic, int[] nearest) {
    UnitCell cell = lattice.unitCell();
    List<Integer> links =
        Arrays.stream(nearest).map(b -> kinetic.bonds().get(b).link()).distinct().boxed().toList();
    links.stream()
        .map(cell.links()::get)
        .forEach(
            link ->
                positions.add(cell.orbitals().get(link.from()).plus(cell.span(link).times(0.5))));
    Map<Integer, List<Integer>> meeting = new HashMap<>();
    for (int b : nearest) {
      Bond bond = kinetic.bonds().get(b);
      int oscillator = links.indexOf(bond.link()) * cells + bond.from() % cells;
      present.set(oscillator);
      couplings.add(
          new Coupling(List.of(new Arm(oscillator, 1)), Polynomial.of(kinetic.unitHops(b)), b));
      for (int site : List.of(bond.from(), bond.to())) {
        List<Integer> earlier = meeting.computeIfAbsent(site, none -> new ArrayList<>());
        earlier.forEach(other -> springs.add(new Spring(other, oscillator)));
        earlier.add(oscillator);
      }
    }
  }

  private void addOnSites(Lattice lattice, KineticTerm kinetic, int[] nearest) {
    IntFunction<Point> direction =
        b -> {
          Point span = lattice.unitCell().span(lattice.link(kinetic.bonds().get(b)));
          return span.times(1 / Math.sqrt(Math.max(span.dot(span), Double.MIN_NORMAL)));
        };
    int[] axes =
        IntStream.range(0, 3)
            .filter(
                axis ->
                    Arrays.stream(nearest)
                        .anyMatch(b -> Math.abs(direction.apply(b).along(axis)) > 1e-12))
            .toArray();
    if (axes.length == 0) {
      throw new IllegalArgumentException("phonons = onSites needs bonds of some length");
    }
    Arrays.stream(axes).forEach(axis -> addLayer(lattice));
    for (int b : nearest) {
      Bond bond = kinetic.bonds().get(b);
      List<Arm> arms = new ArrayList<>();
      for (int layer = 0; layer < axes.length; layer++) {
        double weight = direction.apply(b).along(axes[layer]);
        if (Math.abs(weight) > 1e-12) {
          arms.add(new Arm(layer * lattice.sites() + bond.to(), weight));
          arms.add(new Arm(layer * lattice.sites() + bond.from(), -weight));
        }
      }
      couplings.add(new Coupling(List.copyOf(arms), Polynomial.of(kinetic.unitHops(b)), b));
    }
  }

  /** With those that are absent. */
  public int count() {
    return positions.size() * cells;
  }

  /** The number of those that are not. */
  public int present() {
    return present.cardinality();
  }

  public boolean isPresent(int oscillator) {
    return present.get(oscillator);
  }

  public boolean modulateHopping() {
    return vibration.kind() != Term.Vibration.Kind.HOLSTEIN;
  }
}
