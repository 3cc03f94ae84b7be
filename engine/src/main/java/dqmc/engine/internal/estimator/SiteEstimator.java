package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Simd;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.SiteCorrelation;
import jdk.incubator.vector.DoubleVector;

/** Of a {@link SiteCorrelation}. */
final class SiteEstimator {
  private SiteEstimator() {}

  static Estimator of(SiteCorrelation quantity, FermionModel model) {
    PairSums sums = new PairSums(model.lattice(), model.lattice().orbitals(), quantity.grouping());
    int sites = model.sites();
    return (c, out) -> {
      for (int i = 0; i < sites; i++) {
        fill(quantity.kind(), c, i, sums.column);
        sums.add(i, out);
      }
    };
  }

  private static void fill(SiteCorrelation.Kind kind, Contractions c, int i, double[] column) {
    switch (kind) {
      case GREEN_UP, GREEN_DOWN -> {
        Matrix particle = c.particle[kind == SiteCorrelation.Kind.GREEN_UP ? 0 : 1];
        System.arraycopy(particle.data, particle.at(0, i), column, 0, particle.rows);
      }
      case CHARGE -> densities(c, i, 1, 1, column);
      case SPIN_Z -> densities(c, i, -1, 0.25, column);
      case SPIN_X -> exchange(c, i, 1, 0.25, column);
    }
  }

  /** factor · ⟨(n↑ + s n↓)_i (n↑ + s n↓)_j⟩. */
  private static void densities(Contractions c, int i, double s, double factor, double[] column) {
    exchange(c, i, 0, factor, column);
    double here = factor * (c.later.occupation[0][i] + s * c.later.occupation[1][i]);
    double[] up = c.origin.occupation[0];
    double[] down = c.origin.occupation[1];
    Simd.addScaled(up.length, here, up, 0, column, 0);
    Simd.addScaled(up.length, here * s, down, 0, column, 0);
  }

  /** factor · Σ_σ ⟨c†_iσ c_jσ⟩ ⟨c_iσ′ c†_jσ′⟩, with σ′ = σ or, if {@code flip} is 1, −σ. */
  private static void exchange(Contractions c, int i, int flip, double factor, double[] column) {
    int at = c.hole[0].at(0, i);
    for (int j = 0; j < c.hole[0].paddedRows; j += Simd.LANES) {
      DoubleVector up =
          Simd.load(c.hole[0].data, at + j).mul(Simd.load(c.particle[flip].data, at + j));
      DoubleVector down =
          Simd.load(c.hole[1].data, at + j).mul(Simd.load(c.particle[1 - flip].data, at + j));
      up.add(down).mul(Simd.splat(factor)).intoArray(column, j);
    }
  }
}
