package dqmc.engine.internal.measure;

import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.green.SiteGreen;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Scalar;
import org.apache.commons.rng.UniformRandomProvider;

/** Measures during a sweep, on slices that do not depend on how the monitor sets the blocks. */
public final class EqualTimeMeter extends Meter {

  private final Slices slices;
  private final Contractions contractions;
  private final Bridge bridge;

  private final double[] uniforms;
  private final int firstSlice;
  private final int spacing;
  private final Scalar weight = new Scalar();

  public EqualTimeMeter(Plan plan, Slices slices) {
    super(plan, slices, false);
    this.slices = slices;
    contractions = new Contractions(slices, false);
    bridge = new Bridge(slices);

    spacing = Spacing.of(plan, slices.determinants);
    int reach = plan.algorithm.window() / 2 / spacing;
    boolean inGroundState = plan.model.electrons().isPresent();
    firstSlice = inGroundState ? slices.count / 2 - reach * spacing : 0;
    uniforms = new double[inGroundState ? 2 * reach + 1 : (slices.count + spacing - 1) / spacing];
  }

  /** Draws a sweep's random numbers. */
  public void draw(UniformRandomProvider random) {
    for (int i = 0; i < uniforms.length; i++) {
      uniforms[i] = random.nextDouble();
    }
    drawResponse(uniforms[0]);
  }

  public boolean isDue(int slice) {
    return slice >= firstSlice
        && (slice - firstSlice) % spacing == 0
        && (slice - firstSlice) / spacing < uniforms.length;
  }

  @Override
  int measurements() {
    return uniforms.length;
  }

  /** Measures the sites that start at {@code first} in the Green's functions. */
  public void measure(int slice, SiteGreen[] greens, int first, Scalar phase) {
    for (int spin = 0; spin < greens.length; spin++) {
      contractions.sectorParticle[spin].copyBlock(greens[spin].matrix(), first, first);
    }
    bridge.choose(slice, uniforms[(slice - firstSlice) / spacing], contractions.sectorParticle);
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
