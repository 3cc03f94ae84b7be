package dqmc.engine.internal.measure;

import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Scalar;
import org.apache.commons.rng.UniformRandomProvider;

/** Measures during a sweep, on slices that do not depend on how the monitor sets the blocks. */
public final class EqualTimeMeter extends Meter {
  /** Neighboring slices give nearly the same values, and a measurement costs about two wraps. */
  private static final int SPACING = 10;

  private final Slices slices;
  private final Contractions contractions;
  private final Bridge bridge;

  private final double[] uniforms;
  private final boolean inGroundState;
  private final Scalar weight = new Scalar();

  public EqualTimeMeter(Plan plan, Slices slices) {
    super(plan, slices, false);
    this.slices = slices;
    contractions = new Contractions(slices, false);
    bridge = new Bridge(slices);

    inGroundState = plan.model.electrons().isPresent();
    uniforms = new double[inGroundState ? 1 : (slices.count + SPACING - 1) / SPACING];
  }

  /** Draws a sweep's random numbers. */
  public void draw(UniformRandomProvider random) {
    for (int i = 0; i < uniforms.length; i++) {
      uniforms[i] = random.nextDouble();
    }
    drawResponse(uniforms[0]);
  }

  public boolean isDue(int slice) {
    return inGroundState ? slice == slices.count / 2 : slice % SPACING == 0;
  }

  @Override
  int measurements() {
    return uniforms.length;
  }

  /** Measures the sites that start at {@code first} in the Green's functions. */
  public void measure(int slice, Green[] greens, int first, Scalar phase) {
    for (int spin = 0; spin < greens.length; spin++) {
      contractions.sectorParticle[spin].copyBlock(greens[spin].matrix(), first, first);
    }
    bridge.choose(
        slice, uniforms[inGroundState ? 0 : slice / SPACING], contractions.sectorParticle);
    for (int spin = 0; spin < greens.length; spin++) {
      bridge.apply(spin, contractions.sectorParticle[spin]);
    }
    bridge.weight(contractions.sectorParticle, weight);
    for (int spin = 0; spin < greens.length; spin++) {
      slices
          .hopping
          .get(spin)
          .symmetrizeTransposed(contractions.sectorParticle[spin], contractions.scratch);
    }
    contractions.slice = slice;
    contractions.completeEqualTime();
    record(contractions, phase, weight.multiply(phase), true);
  }
}
