package dqmc.engine.internal.term;

import dqmc.engine.lattice.Bond;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two-colors a graph. */
public final class Sublattices {
  private Sublattices() {}

  /**
   * Signs η with η_from η_to = the sign of each bond, if there are any. No bond can have the sign
   * 0.
   */
  public static Optional<double[]> of(int sites, Stream<Bond> bonds) {
    List<List<Bond>> neighbors = new ArrayList<>();
    IntStream.range(0, sites).forEach(site -> neighbors.add(new ArrayList<>()));
    bonds.forEach(
        bond -> {
          neighbors.get(bond.from()).add(bond);
          neighbors.get(bond.to()).add(bond);
        });
    double[] signs = new double[sites];
    Deque<Integer> frontier = new ArrayDeque<>();
    for (int root = 0; root < signs.length; root++) {
      if (signs[root] == 0) {
        signs[root] = 1;
        frontier.add(root);
      }
      while (!frontier.isEmpty()) {
        int site = frontier.remove();
        for (Bond bond : neighbors.get(site)) {
          int neighbor = bond.from() + bond.to() - site;
          double wanted = bond.sign() * signs[site];
          if (wanted == 0 || signs[neighbor] == -wanted) {
            return Optional.empty();
          }
          if (signs[neighbor] == 0) {
            signs[neighbor] = wanted;
            frontier.add(neighbor);
          }
        }
      }
    }
    return Optional.of(signs);
  }
}
