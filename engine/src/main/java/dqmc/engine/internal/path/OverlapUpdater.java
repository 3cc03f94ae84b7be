package dqmc.engine.internal.path;

import dqmc.engine.internal.field.Change;
import dqmc.engine.internal.field.Move;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.BlockUpdate;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.model.Algorithm;

/**
 * Decides moves by |W| |W′/W|^λ, where W′ is the weight of the same fields between other ends. The
 * Green's functions of W′ follow those of W. It keeps no phase.
 */
public final class OverlapUpdater extends Updater {
  private final int spins;
  private final double exponent;
  private final Change withOverlap;

  public OverlapUpdater(Slices slices, Algorithm algorithm, double lambda) {
    super(slices, algorithm);
    spins = slices.spins();
    exponent = lambda * slices.determinants.power();
    withOverlap = new Change(slices.determinants, slices.size);
  }

  @Override
  boolean adopt(Scalar fresh) {
    return true;
  }

  @Override
  public boolean offer(int site, Move move) {
    return offer(siteChange.set(site, move));
  }

  @Override
  public boolean offer(Change change) {
    for (int spin = 0; spin < spins; spin++) {
      whole(spin).load(change.blocks[spin], 0);
    }
    double magnitude = change.ratio().abs();
    double gain = 1;
    for (int spin = 0; spin < spins; spin++) {
      BlockUpdate block = withOverlap.blocks[spin];
      block.copyChange(change.blocks[spin]);
      whole(spins + spin).load(block, 0);
      block.solve();
      gain *= block.ratio.abs() / change.blocks[spin].ratio.abs();
    }
    if (!accepts(magnitude * Math.pow(gain, exponent))) {
      return false;
    }
    for (int spin = 0; spin < spins; spin++) {
      whole(spin).update(change.blocks[spin], 0);
      whole(spins + spin).update(withOverlap.blocks[spin], 0);
    }
    return true;
  }
}
