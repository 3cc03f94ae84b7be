package dqmc.engine.internal.ising;

import dqmc.engine.lattice.Bond;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two-colors a graph. */
final class Sublattices {
  private Sublattices() {}

  /** Signs η that differ across every bond, if there are any. */
  static Optional<double[]> of(int sites, Stream<Bond> bonds) {
    List<List<Integer>> neighbors = new ArrayList<>();
    IntStream.range(0, sites).forEach(site -> neighbors.add(new ArrayList<>()));
    bonds.forEach(
        bond -> {
          neighbors.get(bond.from()).add(bond.to());
          neighbors.get(bond.to()).add(bond.from());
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
        for (int neighbor : neighbors.get(site)) {
          if (signs[neighbor] == signs[site]) {
            return Optional.empty();
          }
          if (signs[neighbor] == 0) {
            signs[neighbor] = -signs[site];
            frontier.add(neighbor);
          }
        }
      }
    }
    return Optional.of(signs);
  }
}
