package dqmc.engine.internal.term;

import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Offset;
import dqmc.engine.lattice.Point;
import dqmc.engine.lattice.UnitCell;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The rotations and reflections that take a finite lattice into itself, as permutations of its
 * sites.
 */
public final class PointGroup {
  private static final double ROUNDING = 1e-9;

  private final Lattice lattice;
  private final int dimension;

  /** Of each orbital, in lattice vectors, and in Cartesian units beyond the dimension. */
  private final double[][] places;

  private PointGroup(Lattice lattice) {
    this.lattice = lattice;
    UnitCell cell = lattice.unitCell();
    dimension = cell.dimension();
    places =
        cell.orbitals().stream()
            .map(
                p ->
                    IntStream.range(0, 3)
                        .mapToDouble(d -> p.dot(cell.reciprocal(d)) / (2 * Math.PI))
                        .toArray())
            .toArray(double[][]::new);
  }

  /** They know only the positions of the sites, not their bonds or the twist. */
  public static List<int[]> of(Lattice lattice) {
    PointGroup group = new PointGroup(lattice);
    Map<List<Integer>, int[]> distinct = new LinkedHashMap<>();
    for (int[] matrix : group.isometries()) {
      for (int image = 0; image < lattice.orbitals(); image++) {
        group
            .permutation(matrix, image)
            .ifPresent(sites -> distinct.putIfAbsent(Arrays.stream(sites).boxed().toList(), sites));
      }
    }
    return List.copyOf(distinct.values());
  }

  /** Matrices of 3 × 3, row after row, on the {@link #places}. */
  private List<int[]> isometries() {
    List<int[]> all = List.of(new int[9]);
    for (int column = 0; column < 3; column++) {
      int next = column;
      all =
          all.stream()
              .flatMap(
                  head ->
                      IntStream.range(0, 27)
                          .mapToObj(
                              digits -> {
                                int[] matrix = head.clone();
                                matrix[next] = digits % 3 - 1;
                                matrix[3 + next] = digits / 3 % 3 - 1;
                                matrix[6 + next] = digits / 9 - 1;
                                return matrix;
                              }))
              .filter(matrix -> keepsAngles(matrix, next))
              .toList();
    }
    return all;
  }

  private boolean keepsAngles(int[] matrix, int column) {
    if (column >= dimension) {
      return IntStream.range(0, 3)
          .allMatch(row -> Math.abs(matrix[3 * row + column]) == (row == column ? 1 : 0));
    }
    UnitCell cell = lattice.unitCell();
    IntFunction<Point> image =
        k -> cell.position(new Offset(matrix[k], matrix[3 + k], matrix[6 + k]));
    return IntStream.range(dimension, 3).allMatch(row -> matrix[3 * row + column] == 0)
        && IntStream.rangeClosed(0, column)
            .allMatch(
                k ->
                    Math.abs(
                            image.apply(k).dot(image.apply(column))
                                - cell.vectors().get(k).dot(cell.vectors().get(column)))
                        < ROUNDING);
  }

  private static double moved(int[] matrix, int row, IntToDoubleFunction coordinate) {
    return IntStream.range(0, 3)
        .mapToDouble(k -> matrix[3 * row + k] * coordinate.applyAsDouble(k))
        .sum();
  }

  /**
   * The permutation of sites that takes the first orbital to {@code image}. Orbitals in one place
   * keep their order.
   */
  private Optional<int[]> permutation(int[] matrix, int image) {
    int[] orbitals = new int[places.length];
    Offset[] steps = new Offset[places.length];
    BitSet taken = new BitSet();
    for (int orbital = 0; orbital < places.length; orbital++) {
      double[] from = places[orbital];
      double[] target =
          IntStream.range(0, 3)
              .mapToDouble(d -> places[image][d] + moved(matrix, d, k -> from[k] - places[0][k]))
              .toArray();
      OptionalInt match =
          IntStream.range(0, places.length)
              .filter(
                  o ->
                      !taken.get(o)
                          && IntStream.range(0, 3)
                              .allMatch(
                                  d -> {
                                    double distance = target[d] - places[o][d];
                                    return Math.abs(
                                            distance - (d < dimension ? Math.rint(distance) : 0))
                                        < ROUNDING;
                                  }))
              .findFirst();
      if (match.isEmpty()) {
        return Optional.empty();
      }
      orbitals[orbital] = match.getAsInt();
      taken.set(match.getAsInt());
      steps[orbital] =
          Offset.of(
              IntStream.range(0, 3)
                  .map(d -> (int) Math.rint(target[d] - places[match.getAsInt()][d]))
                  .toArray());
    }
    return onSites(matrix, orbitals, steps);
  }

  /** Along a direction with an edge of any kind, the image is moved back onto the lattice. */
  private Optional<int[]> onSites(int[] matrix, int[] orbitals, Offset[] steps) {
    List<Offset> cells =
        IntStream.range(0, lattice.sites())
            .mapToObj(
                site -> {
                  Offset cell = lattice.cell(site);
                  return Offset.of(
                          IntStream.range(0, 3)
                              .map(d -> (int) moved(matrix, d, cell::along))
                              .toArray())
                      .plus(steps[lattice.orbital(site)]);
                })
            .toList();
    Offset corner =
        Offset.of(
            IntStream.range(0, 3)
                .map(
                    d ->
                        lattice.repeats(d)
                            ? 0
                            : cells.stream().mapToInt(cell -> cell.along(d)).min().orElseThrow())
                .toArray());
    int[] sites =
        IntStream.range(0, lattice.sites())
            .map(
                site ->
                    lattice.site(cells.get(site).minus(corner), orbitals[lattice.orbital(site)]))
            .toArray();
    return Optional.of(sites)
        .filter(
            all -> Arrays.stream(all).filter(site -> site >= 0).distinct().count() == all.length);
  }
}
