package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;

/** The paramagnetic Hartree approximation, which is exact without an interaction. */
public final class MeanField {
  private MeanField() {}

  /** The eigenstates of K + ε + U n/2 for one spin. */
  public static HermitianEigen levels(FermionModel model, int spin, double density) {
    Matrix h = Hopping.matrix(model, spin);
    for (int i = 0; i < model.sites(); i++) {
      h.add(i, i, model.potential().hartreeLevel(i, density));
    }
    return new HermitianEigen(h);
  }

  /** The self-consistent density at the model's μ. */
  public static double density(FermionModel model, double beta) {
    double low = 0;
    double high = 2;
    for (int step = 0; step < 24; step++) {
      double density = (low + high) / 2;
      if (chemicalPotential(model, beta, density) < model.mu()) {
        low = density;
      } else {
        high = density;
      }
    }
    return (low + high) / 2;
  }

  /** The μ at which the Hartree levels K + ε + U n/2 hold this density. */
  public static double chemicalPotential(FermionModel model, double beta, double density) {
    double[] up = levels(model, 0, density).values;
    double[] down = model.kinetic().hasLikeSpins() ? up : levels(model, 1, density).values;
    double margin = Math.abs(model.zeeman()) + 50 / beta;
    double low = Math.min(up[0], down[0]) - margin;
    double high = Math.max(up[up.length - 1], down[up.length - 1]) + margin;
    for (int step = 0; step < 100; step++) {
      double mu = (low + high) / 2;
      // Whole electrons and thermal tails are summed apart, so that a gap has a definite middle.
      double filled = -density * up.length;
      double tails = 0;
      for (int k = 0; k < up.length; k++) {
        for (int spin = -1; spin <= 1; spin += 2) {
          double x = beta * ((spin < 0 ? up : down)[k] + spin * model.zeeman() - mu);
          filled += x < 0 ? 1 : 0;
          tails += (x < 0 ? -1 : 1) / (1 + Math.exp(Math.abs(x)));
        }
      }
      if (filled + tails < 0) {
        low = mu;
      } else {
        high = mu;
      }
    }
    return (low + high) / 2;
  }
}
