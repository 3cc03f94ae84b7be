package dqmc.engine.internal.estimator;

import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.Grouping;

/** Of the displacements of the oscillators. */
final class PhononEstimators {
  private PhononEstimators() {}

  static Estimator onSites(FermionModel model) {
    int sites = model.sites();
    return (c, out) -> {
      for (int i = 0; i < sites; i++) {
        double x = c.displacement(c.slice, i);
        out[i] += x;
        out[sites + i] += x * x;
        out[2 * sites + i] += x * (c.later.occupation[0][i] + c.later.occupation[1][i] - 1);
      }
    };
  }

  static Estimator betweenSites(Grouping grouping, FermionModel model) {
    PairSums sums = new PairSums(model.lattice(), model.lattice().orbitals(), grouping);
    int sites = model.sites();
    return (c, out) -> {
      int origin = c.origin.equals(c.later) ? c.slice : 0;
      for (int i = 0; i < sites; i++) {
        double later = c.displacement(c.slice, i);
        for (int j = 0; j < sites; j++) {
          sums.column[j] = later * c.displacement(origin, j);
        }
        sums.add(i, out);
      }
    };
  }
}
