package dqmc.engine.internal.term;

import dqmc.engine.lattice.Link;
import dqmc.engine.lattice.Offset;
import dqmc.engine.lattice.Point;
import dqmc.engine.lattice.UnitCell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Kane and Mele's ν: the way in which an electron turns on its way to a second neighbor. */
final class Turns {
  private Turns() {}

  /**
   * For each link: 1 if the way from its end to its start turns left, −1 if right, and 0 for a
   * nearest neighbor.
   */
  static int[] of(UnitCell cell) {
    List<Link> steps =
        cell.links().stream()
            .filter(link -> !link.second())
            .flatMap(link -> Stream.of(link, link.reversed()))
            .toList();
    int[] turns =
        cell.links().stream()
            .mapToInt(link -> link.second() ? turn(cell, steps, link) : 0)
            .toArray();
    boolean isHoneycomb =
        cell.dimension() == 2
            && steps.stream()
                .collect(Collectors.groupingBy(Link::from, Collectors.counting()))
                .values()
                .stream()
                .allMatch(count -> count == 3)
            && Arrays.stream(turns).anyMatch(turn -> turn != 0)
            && IntStream.range(0, turns.length)
                .allMatch(k -> turns[k] != 0 || !cell.links().get(k).second());
    if (!isHoneycomb) {
      throw new IllegalArgumentException(
          "spinOrbit is the Kane-Mele term of the honeycomb lattice; write lattice(honeycomb, 6, 6), for example");
    }
    return turns;
  }

  /** 0 unless there is just one way. */
  private static int turn(UnitCell cell, List<Link> steps, Link link) {
    List<Integer> ways = new ArrayList<>();
    for (Link first : steps) {
      for (Link second : steps) {
        if (first.from() == link.to()
            && first.to() == second.from()
            && second.to() == link.from()
            && first.offset().plus(second.offset()).plus(link.offset()).equals(Offset.ZERO)) {
          Point a = cell.span(first);
          Point b = cell.span(second);
          ways.add((int) Math.signum(a.x() * b.y() - a.y() * b.x()));
        }
      }
    }
    return ways.size() == 1 ? ways.get(0) : 0;
  }
}
