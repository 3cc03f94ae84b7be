package dqmc.engine.lattice;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The repeating unit of a lattice.
 *
 * @param vectors the one to three lattice vectors
 * @param orbitals the positions of the sites within a cell
 * @param links every bond once, without its reverse
 */
public record UnitCell(List<Point> vectors, List<Point> orbitals, List<Link> links) {
  public UnitCell {
    vectors = List.copyOf(vectors);
    orbitals = List.copyOf(orbitals);
    links = List.copyOf(links);
    if (vectors.isEmpty() || vectors.size() > 3 || orbitals.isEmpty()) {
      throw new IllegalArgumentException(
          "a unit cell needs 1 to 3 lattice vectors and at least one orbital");
    }
    List<Point> basis = completed(vectors);
    if (!(Math.abs(basis.get(0).dot(basis.get(1).cross(basis.get(2)))) > 1e-9)) {
      throw new IllegalArgumentException(
          "the lattice vectors must be finite and independent; one lies along x, two lie in the xy plane");
    }
    Set<Link> seen = new HashSet<>();
    for (Link link : links) {
      check(link, vectors.size(), orbitals.size());

      if (!seen.add(link) || !seen.add(link.reversed())) {
        throw new IllegalArgumentException(
            name(link) + " is listed twice; give each bond once, without its reverse");
      }
    }
  }

  private static void check(Link link, int dimension, int orbitals) {
    if (Math.min(link.from(), link.to()) < 0 || Math.max(link.from(), link.to()) >= orbitals) {
      throw new IllegalArgumentException(
          name(link) + " names a missing orbital; they run from 0 to " + (orbitals - 1));
    }
    for (int d = dimension; d < 3; d++) {
      if (link.offset().along(d) != 0) {
        throw new IllegalArgumentException(
            name(link) + " steps along a lattice vector that the cell does not have");
      }
    }
    if (link.from() == link.to() && link.offset().equals(Offset.ZERO)) {
      throw new IllegalArgumentException(name(link) + " joins a site to itself; use a site energy");
    }
  }

  private static String name(Link link) {
    Offset step = link.offset();
    return "the bond from orbital %d to orbital %d at (%d, %d, %d)"
        .formatted(link.from(), link.to(), step.x(), step.y(), step.z());
  }

  /** The chain, square or cubic cell. Second neighbors are diagonal, or two steps on a chain. */
  public static UnitCell hypercubic(int dimension) {
    if (dimension < 1 || dimension > 3) {
      throw new IllegalArgumentException(
          "a lattice has 1 to 3 lengths, not " + dimension + "; write lattice(8, 8), for example");
    }
    List<Offset> steps = List.of(Offset.of(1), Offset.of(0, 1), Offset.of(0, 0, 1));
    List<Link> links = new ArrayList<>();
    for (int d = 0; d < dimension; d++) {
      links.add(new Link(0, 0, steps.get(d), false));
    }
    for (int d = 0; d < dimension; d++) {
      for (int e = d + 1; e < dimension; e++) {
        links.add(new Link(0, 0, steps.get(d).plus(steps.get(e)), true));
        links.add(new Link(0, 0, steps.get(d).minus(steps.get(e)), true));
      }
    }
    if (dimension == 1) {
      links.add(new Link(0, 0, Offset.of(2), true));
    }
    return new UnitCell(completed(List.of()).subList(0, dimension), List.of(Point.ORIGIN), links);
  }

  public int dimension() {
    return vectors.size();
  }

  public boolean isHypercubic() {
    return equals(hypercubic(dimension()));
  }

  /** The Cartesian vector of a step between cells. */
  public Point position(Offset offset) {
    Point sum = Point.ORIGIN;
    for (int d = 0; d < dimension(); d++) {
      sum = sum.plus(vectors.get(d).times(offset.along(d)));
    }
    return sum;
  }

  /** The Cartesian vector from the start of a bond to its end. */
  public Point span(Link link) {
    return position(link.offset()).plus(orbitals.get(link.to())).minus(orbitals.get(link.from()));
  }

  /** The vector b with a_d · b = 2π in this direction and 0 in the others. */
  public Point reciprocal(int direction) {
    List<Point> basis = completed(vectors);
    Point normal = basis.get((direction + 1) % 3).cross(basis.get((direction + 2) % 3));
    return normal.times(2 * Math.PI / normal.dot(basis.get(direction)));
  }

  /** The vectors, followed by Cartesian unit vectors up to three. */
  private static List<Point> completed(List<Point> vectors) {
    List<Point> basis = new ArrayList<>(List.of(Point.of(1), Point.of(0, 1), Point.of(0, 0, 1)));
    for (int d = 0; d < vectors.size(); d++) {
      basis.set(d, vectors.get(d));
    }
    return basis;
  }
}
