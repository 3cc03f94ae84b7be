package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import java.util.List;
import java.util.stream.IntStream;

/** Some sites, with all their flavors. They are kept ascending. */
public record Region(List<Integer> sites) {
  public Region {
    if (sites.isEmpty()) {
      throw new IllegalArgumentException("a region needs at least one site");
    }
    sites = sites.stream().sorted().toList();
    for (int k = 1; k < sites.size(); k++) {
      if (sites.get(k).equals(sites.get(k - 1))) {
        throw new IllegalArgumentException("a region holds site " + sites.get(k) + " twice");
      }
    }
  }

  /** This region, unless it leaves the lattice. */
  public Region within(FermionModel model) {
    for (int site : sites) {
      if (site < 0 || site >= model.sites()) {
        throw new IllegalArgumentException(
            "the sites run from 0 to %d, so a region cannot hold %d"
                .formatted(model.sites() - 1, site));
      }
    }
    return this;
  }

  /** Internal: its rows in a Green's function. */
  public int[] rows(FermionModel model) {
    return IntStream.range(0, model.layout().size())
        .filter(row -> sites.contains(row % model.sites()))
        .toArray();
  }
}
