package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Coupling;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.TimeGrid;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The displacement X = a + a† of Holstein phonons. It enters as e^{−Δτ g X (n − 1)}, and the free
 * oscillator between slices is exact: its weight is e^{−XᵀC⁻¹X/2}, with the covariance C(τ) =
 * (e^{−ωτ} + e^{−ω(β−τ)})/(1 − e^{−βω}).
 *
 * <p>A local move can only diffuse a stiff path. So each sweep also makes a hybrid Monte Carlo move
 * of all X, with the mass C⁻¹, under which every free mode turns at the same rate and is integrated
 * exactly (Cohen-Stead et al., Phys. Rev. E 105, 065302, use such a mass).
 */
public final class PhononField extends Field {
  private final int slices;
  private final double coupling;
  private final double decay;
  private final double cosh;
  private final double sinh;
  private final double typicalDisplacement;
  private final int steps;
  private final double[] velocity;
  private final double[] force;
  private final double[] filtered;
  private final double[] saved;
  private final Move move = new Move();
  private boolean recordsForce;

  PhononField(Term.Oscillator oscillator, int sites, TimeGrid time) {
    super(sites, time.slices());
    slices = time.slices();
    coupling = time.dtau() * oscillator.g();
    double step = time.dtau() * oscillator.omega();
    decay = Math.exp(-step);
    cosh = Math.cosh(step);
    sinh = Math.sinh(step);
    typicalDisplacement =
        2 * Math.abs(oscillator.g()) / oscillator.omega()
            + Math.sqrt(1 / Math.tanh(time.beta() * oscillator.omega() / 2));
    // The error of a trajectory grows with the root of the volume, and falls with the square of the
    // step.
    double attraction = 2 * oscillator.g() * oscillator.g() / oscillator.omega();
    steps =
        (int)
            Math.max(
                3,
                Math.ceil(
                    0.55
                        * Math.pow(attraction * attraction * sites * time.beta(), 0.25)
                        * Math.max(1, Math.sqrt(attraction) / 2)));
    velocity = new double[values.length];
    force = new double[values.length];
    filtered = new double[values.length];
    saved = new double[values.length];
  }

  @Override
  public void randomize(UniformRandomProvider random) {
    drawFreePaths(random, values);
  }

  /** A periodic autoregression has the covariance C. */
  private void drawFreePaths(UniformRandomProvider random, double[] paths) {
    double spread = Math.sqrt(1 - decay * decay);
    for (int i = 0; i < paths.length; i++) {
      paths[i] = spread * GaussianField.normal(random.nextDouble(), random.nextDouble());
    }
    filter(paths, paths, 1);
  }

  /** y_l = x_l + e^{−ωΔτ} y_{l−direction}, around each periodic time line. */
  private void filter(double[] x, double[] y, int direction) {
    double closing = 1 / (1 - Math.pow(decay, slices));
    for (int site = 0; site < width; site++) {
      int first = site + (direction > 0 ? 0 : (slices - 1) * width);
      double carried = 0;
      for (int l = 0, at = first; l < slices; l++, at += direction * width) {
        carried = x[at] + decay * carried;
      }
      carried *= closing;
      for (int l = 0, at = first; l < slices; l++, at += direction * width) {
        carried = x[at] + decay * carried;
        y[at] = carried;
      }
    }
  }

  @Override
  public int draws() {
    return 3 * width;
  }

  /** Draws from the free weight given the two neighbors in time, so only the electrons decide. */
  @Override
  public void update(int slice, Proposals proposals) {
    int before = (slice + slices - 1) % slices * width;
    int after = (slice + 1) % slices * width;
    double spread = Math.sqrt(sinh / (slices == 1 ? cosh - 1 : cosh));
    for (int site = 0, at = slice * width; site < width; site++, at++) {
      if (recordsForce) {
        force[at] = -coupling * (proposals.occupation(site) - 1);
        continue;
      }
      double center = slices == 1 ? 0 : (values[before + site] + values[after + site]) / (2 * cosh);
      double proposed =
          center + spread * GaussianField.normal(proposals.uniform(), proposals.uniform());
      if (proposals.offer(
          site, move.set(Coupling.REAL_CHARGE, -coupling * (proposed - values[at])))) {
        values[at] = proposed;
      }
    }
  }

  /**
   * Follows Hamilton's equations for about a quarter turn, and returns the fall in kinetic energy.
   *
   * @param pass leads a sweep past the present values, during which this field only reads densities
   */
  public double evolve(UniformRandomProvider random, Runnable pass) {
    System.arraycopy(values, 0, saved, 0, values.length);
    drawFreePaths(random, velocity);
    double kinetic = action(velocity);
    double step = Math.PI / 2 * (0.7 + 0.4 * random.nextDouble()) / steps;
    recordsForce = true;
    for (int k = 0; k < steps; k++) {
      turn(step / 2);
      pass.run();
      // C f is the forward plus the backward filter of f, less f.
      for (int direction = -1; direction <= 1; direction += 2) {
        filter(force, filtered, direction);
        for (int i = 0; i < velocity.length; i++) {
          velocity[i] += step * (filtered[i] - force[i] / 2);
        }
      }
      turn(step / 2);
    }
    recordsForce = false;
    return kinetic - action(velocity);
  }

  /** Takes back the last {@link #evolve}. */
  public void revert() {
    System.arraycopy(saved, 0, values, 0, values.length);
  }

  private void turn(double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    for (int i = 0; i < values.length; i++) {
      double x = values[i];
      values[i] = cos * x + sin * velocity[i];
      velocity[i] = cos * velocity[i] - sin * x;
    }
  }

  /** XᵀC⁻¹X/2 = Σ (X_l² cosh ωΔτ − X_l X_{l+1}) / (2 sinh ωΔτ). */
  private double action(double[] paths) {
    double sum = 0;
    for (int i = 0; i < paths.length; i++) {
      sum += paths[i] * (cosh * paths[i] - paths[(i + width) % paths.length]);
    }
    return sum / (2 * sinh);
  }

  @Override
  public void scale(int slice, int spin, Diagonal diagonal) {
    for (int site = 0; site < width; site++) {
      diagonal.multiply(site, Math.exp(-coupling * values[slice * width + site]));
    }
  }

  /** Unlike an Ising field, a displacement keeps its sign from slice to slice. */
  @Override
  public double exponent() {
    return 2 * Math.abs(coupling) * typicalDisplacement;
  }

  @Override
  public double logWeight() {
    double sum = -action(values);
    for (double value : values) {
      sum += coupling * value;
    }
    return sum;
  }
}
