package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.CurrentCorrelation;
import dqmc.engine.observable.Grouping;

/** Of a {@link CurrentCorrelation}. */
final class CurrentEstimator {
  private CurrentEstimator() {}

  static Estimator of(FermionModel model) {
    CurrentCorrelation.Carrier[] carriers = CurrentCorrelation.carriers(model);
    PairSums sums =
        new PairSums(
            model.lattice(), CurrentCorrelation.links(model).size(), Grouping.DISPLACEMENT);
    double[] atOrigin = new double[carriers.length];
    return (c, out) -> {
      for (int b = 0; b < carriers.length; b++) {
        atOrigin[b] = flow(c.origin, carriers[b]);
      }
      for (int a = 0; a < carriers.length; a++) {
        CurrentCorrelation.Carrier first = carriers[a];
        double flow = flow(c.later, first);
        for (int b = 0; b < carriers.length; b++) {
          CurrentCorrelation.Carrier second = carriers[b];
          double connected =
              exchange(c.hole[0], c.particle[0], first, second)
                  + exchange(c.hole[1], c.particle[1], first, second);
          sums.column[b] =
              -first.amplitude() * second.amplitude() * (flow * atOrigin[b] + connected);
        }
        sums.add(a, out);
      }
    };
  }

  /** Σ_σ ⟨c†_to c_from − c†_from c_to⟩. */
  private static double flow(Contractions.EqualTime now, CurrentCorrelation.Carrier b) {
    return now.hop(0, b.to(), b.from())
        - now.hop(0, b.from(), b.to())
        + now.hop(1, b.to(), b.from())
        - now.hop(1, b.from(), b.to());
  }

  /** The connected part for one spin: ⟨c†_a c_b(τ) c†_c c_d(0)⟩ → hole(d, a) particle(c, b). */
  private static double exchange(
      Matrix hole, Matrix particle, CurrentCorrelation.Carrier a, CurrentCorrelation.Carrier b) {
    return hole.get(b.from(), a.to()) * particle.get(b.to(), a.from())
        - hole.get(b.to(), a.to()) * particle.get(b.from(), a.from())
        - hole.get(b.from(), a.from()) * particle.get(b.to(), a.to())
        + hole.get(b.to(), a.from()) * particle.get(b.from(), a.to());
  }
}
