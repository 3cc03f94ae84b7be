package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The paramagnetic Hartree approximation, which is exact without an interaction. */
public final class MeanField {
  private MeanField() {}

  /** The eigenstates of K + ε + U n/2 in one sector, with the Zeeman field. */
  public static HermitianEigen levels(FermionModel model, int sector, double density) {
    Matrix h = Hopping.matrix(model, sector);
    for (int i = 0; i < h.rows; i++) {
      int mode = model.layout().mode(sector, i);
      double level = model.potential().hartreeLevel(mode, density);
      h.add(i, i, level + model.hamiltonian().splitting(mode));
    }
    return new HermitianEigen(h);
  }

  /** The self-consistent density at the model's μ. */
  public static double density(FermionModel model, double beta) {
    return density(model, beta, 24);
  }

  /** The self-consistent density at the model's μ, to so many binary digits. */
  public static double density(FermionModel model, double beta, int digits) {
    double low = 0;
    double high = model.flavors();
    for (int step = 0; step < digits; step++) {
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
    ModeLayout layout = model.layout();
    double[] levels =
        IntStream.range(0, layout.distinctSectors())
            .mapToObj(sector -> levels(model, sector, density).values)
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    double low = levels[0] - 50 / beta;
    double high = levels[levels.length - 1] + 50 / beta;
    for (int step = 0; step < 100; step++) {
      double mu = (low + high) / 2;
      // Whole electrons and thermal tails are summed apart, so that a gap has a definite middle.
      double filled = -density * model.sites() * layout.distinctSectors() / layout.sectors();
      double tails = 0;
      for (double level : levels) {
        double x = beta * (level - mu);
        filled += x < 0 ? 1 : 0;
        tails += (x < 0 ? -1 : 1) / (1 + Math.exp(Math.abs(x)));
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
