package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Coupling;
import dqmc.engine.internal.decoupling.Determinants;
import dqmc.engine.internal.linalg.Diagonal;

/** Holstein phonons without a dispersion, in a slice of one stage. They have local moves too. */
final class HolsteinPart extends PhononPart {
  private final Move move = new Move();
  private final boolean mixesSpins;

  HolsteinPart(PhononField field, Determinants determinants) {
    super(field, field.oscillators.couplings, 1, determinants);
    mixesSpins = determinants.layout().mixesSpins();
  }

  @Override
  public int draws() {
    return 3 * field.width;
  }

  /** Draws from the free weight given the two neighbors in time, so only the rest decides. */
  @Override
  public void update(int slice, Proposals proposals) {
    double[] values = field.values;
    int slices = field.time.slices();
    int before = (slice + slices - 1) % slices * field.width;
    int after = (slice + 1) % slices * field.width;
    double step = field.time.dtau() * field.oscillators.vibration.omega();
    double cosh = Math.cosh(step);
    double spread = Math.sqrt(Math.sinh(step) / (slices == 1 ? cosh - 1 : cosh));
    for (int site = 0, at = slice * field.width; site < field.width; site++, at++) {
      double center = slices == 1 ? 0 : (values[before + site] + values[after + site]) / (2 * cosh);
      double proposed =
          center + spread * GaussianField.normal(proposals.uniform(), proposals.uniform());
      move.set(Coupling.REAL_CHARGE, strength * (proposed - values[at]));
      move.bosonic.multiply(
          Math.exp(field.quarticAction(values[at]) - field.quarticAction(proposed)));
      if (proposals.offer(site, move)) {
        values[at] = proposed;
      }
    }
  }

  @Override
  public void scale(int slice, int sector, Diagonal diagonal) {
    for (int site = 0; site < field.width; site++) {
      double factor = Math.exp(strength * field.values[slice * field.width + site]);
      diagonal.multiply(site, factor);
      if (mixesSpins) {
        diagonal.multiply(field.width + site, factor);
      }
    }
  }
}
