package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.KineticTerm;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Of single sites and bonds. */
final class LocalEstimators {
  private LocalEstimators() {}

  static Estimator occupations(FermionModel model) {
    int sites = model.sites();
    Scalar up = new Scalar();
    Scalar down = new Scalar();
    return (c, out) -> {
      for (int i = 0; i < sites; i++) {
        Estimators.add(out, i, 3 * sites, c.later.occupation.get(i, 0, up));
        Estimators.add(out, sites + i, 3 * sites, c.later.occupation.get(i, 1, down));
        Estimators.add(out, 2 * sites + i, 3 * sites, up.multiply(down));
      }
    };
  }

  static Estimator bondEnergies(FermionModel model) {
    KineticTerm kinetic = model.kinetic();
    int[] active =
        IntStream.range(0, model.bonds().size()).filter(b -> kinetic.magnitude(b) != 0).toArray();
    Bond[] bonds = Arrays.stream(active).mapToObj(model.bonds()::get).toArray(Bond[]::new);
    int links = model.lattice().unitCell().links().size();
    double share = 1.0 / model.sites();
    Scalar sum = new Scalar();
    return (c, out) -> {
      // A symmetry gives spin down the energy of spin up, or its conjugate.
      int spins = c.symmetry.spins();
      for (int spin = 0; spin < spins; spin++) {
        Matrix g = c.later.green[spin].matrix();
        for (int b = 0; b < bonds.length; b++) {
          int i = bonds[b].from();
          int j = bonds[b].to();
          Complex k = kinetic.element(active[b], spin);
          // ⟨k c†_i c_j + H.c.⟩ = k (δ − g_ji) + k* (δ − g_ij).
          double re = k.getReal() * ((i == j ? 2 : 0) - g.get(j, i) - g.get(i, j));
          double im = 0;
          if (g.isComplex()) {
            re += k.getImaginary() * (g.getImaginary(j, i) - g.getImaginary(i, j));
            im =
                k.getImaginary() * (g.get(i, j) - g.get(j, i))
                    - k.getReal() * (g.getImaginary(j, i) + g.getImaginary(i, j));
          }
          Estimators.add(
              out,
              bonds[b].link(),
              links,
              sum.set(re, c.symmetry.conjugates() ? 0 : im).multiply(share * 2 / spins));
        }
      }
    };
  }
}
