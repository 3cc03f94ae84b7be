package dqmc.engine.internal.measure;

import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.green.SiteGreen;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Measures during a sweep, on slices that do not depend on how the monitor sets the blocks. */
public final class EqualTimeMeter extends Meter {

  private final Contractions contractions;
  private final Bridge bridge;
  private final @Nullable SpikeSearch search;

  private final double[] uniforms;
  private final int firstSlice;
  private final int spacing;
  private final Scalar weight = new Scalar();

  public EqualTimeMeter(Setup setup, Slices slices) {
    super(setup, slices, false);
    contractions = new Contractions(slices, false);
    bridge = new Bridge(slices);
    search = bridge.spikeSearch();

    spacing = Spacing.of(setup, slices.determinants);
    int reach = setup.window() / 2 / spacing;
    boolean isCyclic = setup.ensemble.isCyclic();
    firstSlice = isCyclic ? 0 : slices.count / 2 - reach * spacing;
    uniforms = new double[isCyclic ? (slices.count + spacing - 1) / spacing : 2 * reach + 1];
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
    double uniform = uniforms[(slice - firstSlice) / spacing];
    Matrix[] loaded = load(greens, first);
    if (search == null) {
      bridge.choose(slice, uniform, loaded);
      measureFlipped(slice, side(uniform), phase, 1);
      return;
    }
    int neighbors = search.search(bridge.time(slice), uniform, loaded);
    bridge.flip(slice, Bridge.NONE, loaded);
    measureFlipped(slice, side(uniform), phase, 1);
    for (int k = 0; k < neighbors; k++) {
      if (bridge.flip(slice, search.found(k), load(greens, first))) {
        measureFlipped(slice, side(uniform), phase, 0);
      }
    }
  }

  private Matrix[] load(SiteGreen[] greens, int first) {
    for (int spin = 0; spin < greens.length; spin++) {
      contractions.sectorParticle[spin].copyBlock(greens[spin].matrix(), first, first);
    }
    return contractions.sectorParticle;
  }

  /** The average sign counts the chain's phase so many times. */
  private void measureFlipped(int slice, int side, Scalar phase, int signCount) {
    Matrix[] greens = contractions.sectorParticle;
    for (int spin = 0; spin < greens.length; spin++) {
      bridge.apply(spin, greens[spin]);
    }
    if (search == null) {
      bridge.weight(greens, weight);
    } else {
      bridge.weight(search, greens, weight);
    }
    for (int spin = 0; spin < greens.length; spin++) {
      sides.get(side).get(spin).symmetrizeTransposed(greens[spin], contractions.scratch);
    }
    contractions.slice = slice;
    contractions.completeEqualTime();
    record(contractions, signCount * phase.re, weight.multiply(phase), true);
  }
}
