package dqmc.engine.internal.estimator;

import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Of single sites and bonds. */
final class LocalEstimators {
  private LocalEstimators() {}

  static Estimator occupations(FermionModel model) {
    int sites = model.sites();
    return (contractions, out) -> {
      double[] up = contractions.later.occupation[0];
      double[] down = contractions.later.occupation[1];
      for (int i = 0; i < sites; i++) {
        out[i] += up[i];
        out[sites + i] += down[i];
        out[2 * sites + i] += up[i] * down[i];
      }
    };
  }

  static Estimator bondEnergies(FermionModel model) {
    int[] active =
        IntStream.range(0, model.bonds().size()).filter(b -> model.hopping(b) != 0).toArray();
    Bond[] bonds = Arrays.stream(active).mapToObj(model.bonds()::get).toArray(Bond[]::new);
    double[] weights =
        Arrays.stream(active).mapToDouble(b -> model.matrixElement(b) / model.sites()).toArray();
    return (contractions, out) -> {
      Contractions.EqualTime now = contractions.later;
      for (int b = 0; b < bonds.length; b++) {
        int i = bonds[b].from();
        int j = bonds[b].to();
        out[bonds[b].link()] +=
            weights[b]
                * (now.hop(0, i, j) + now.hop(0, j, i) + now.hop(1, i, j) + now.hop(1, j, i));
      }
    };
  }
}
