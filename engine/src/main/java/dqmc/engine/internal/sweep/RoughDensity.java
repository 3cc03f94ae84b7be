package dqmc.engine.internal.sweep;

import dqmc.engine.internal.hopping.MeanField;
import dqmc.engine.model.FermionModel;
import java.util.function.DoubleSupplier;

/** The Hartree density, found once if at all, and coarse enough to be the same on every machine. */
final class RoughDensity implements DoubleSupplier {
  private static final int BINARY_DIGITS = 6;

  private final FermionModel model;
  private final double beta;
  private double density = Double.NaN;

  RoughDensity(FermionModel model, double beta) {
    this.model = model;
    this.beta = beta;
  }

  @Override
  public double getAsDouble() {
    if (Double.isNaN(density)) {
      if (model.isHalfFilledBySymmetry()) {
        density = model.flavors() / 2.0;
      } else {
        density =
            model
                .electrons()
                .map(e -> (e.up() + e.down()) * model.flavors() / (2.0 * model.sites()))
                .orElseGet(() -> MeanField.density(model, beta, BINARY_DIGITS));
      }
    }
    return density;
  }
}
