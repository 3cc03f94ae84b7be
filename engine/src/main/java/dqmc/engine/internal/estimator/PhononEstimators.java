package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.Grouping;

/** Of the displacements of the oscillators. */
final class PhononEstimators {
  private PhononEstimators() {}

  static Estimator onSites(FermionModel model) {
    int sites = model.sites();
    Scalar excess = new Scalar();
    return (c, out) -> {
      Matrix n = c.later.occupation;
      for (int i = 0; i < sites; i++) {
        double x = c.displacement(c.slice, i);
        out[i] += x;
        out[sites + i] += x * x;
        n.get(i, 0, excess).add(n.get(i, 1) - 1, n.getImaginary(i, 1));
        Estimators.add(out, 2 * sites + i, 3 * sites, excess.multiply(x));
      }
    };
  }

  static Estimator betweenSites(Grouping grouping, FermionModel model) {
    PairSums sums = new PairSums(model.lattice(), model.lattice().orbitals(), grouping, 1, false);
    int sites = model.sites();
    return (c, out) -> {
      int origin = c.origin.equals(c.later) ? c.slice : 0;
      for (int i = 0; i < sites; i++) {
        double later = c.displacement(c.slice, i);
        for (int j = 0; j < sites; j++) {
          sums.column.set(j, 0, later * c.displacement(origin, j));
        }
        sums.add(i, out);
      }
    };
  }
}
