package dqmc.engine.internal.sweep;

import dqmc.engine.internal.field.PhononField;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.model.Algorithm;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** The moves that change all slices at once, and so need the whole determinant. */
final class GlobalMoves {
  long proposed;
  long accepted;

  private final Slices slices;
  private final Supplier<Sweeper> sweepers;
  private final Updater updater;
  private final int timeLines;
  private final @Nullable PhononField phonons;
  private final Runnable forcePass;

  GlobalMoves(Slices slices, Supplier<Sweeper> sweepers, Updater updater, int timeLines) {
    this.slices = slices;
    this.sweepers = sweepers;
    this.updater = updater;
    this.timeLines = slices.fields.isEmpty() ? 0 : timeLines;
    phonons = slices.field(PhononField.class);
    forcePass =
        () -> {
          updater.onlyReads = true;
          sweepers.get().restart();
          sweepers.get().sweep(null);
          updater.onlyReads = false;
        };
  }

  /** Makes one sweep's moves, and leaves the sweeper ready for the fields that result. */
  void run(UniformRandomProvider random, boolean isWarming) {
    if (timeLines == 0 && phonons == null) {
      return;
    }
    Sweeper sweeper = sweepers.get();
    double logWeight = slices.logWeight(sweeper.logDeterminants());
    boolean stale = sweeper instanceof SpaceTimeSweeper;
    if (phonons != null) {
      double gain = phonons.evolve(random, forcePass);
      double moved =
          Double.isFinite(gain) ? slices.logWeight(sweeper.proposedLogDeterminants()) : logWeight;
      if (isWarming) {
        double probability = Math.exp(Math.min(0, moved - logWeight + gain));
        phonons.adapt(probability > 0 ? probability : 0);
      }
      if (decide(Algorithm.Acceptance.METROPOLIS, moved - logWeight + gain, random)) {
        logWeight = moved;
      } else {
        phonons.revert();
      }
      stale = true;
    }
    // Whole time lines, after Scalettar, Noack and Singh, Phys. Rev. B 44, 10502.
    for (int move = 0; move < timeLines; move++) {
      updater.save(0, slices.count);
      slices.fields.get(random.nextInt(slices.fields.size())).moveGlobally(random);
      double moved = slices.logWeight(sweeper.proposedLogDeterminants());
      // The heat-bath rule, because moves that symmetry always accepts would come in fixed numbers.
      if (decide(Algorithm.Acceptance.HEAT_BATH, moved - logWeight, random)) {
        logWeight = moved;
        stale = true;
      } else {
        updater.undo(0, slices.count);
      }
    }
    if (stale) {
      sweeper.restart();
    }
  }

  private boolean decide(Algorithm.Acceptance rule, double logRatio, UniformRandomProvider random) {
    boolean accepts = rule.accepts(Math.exp(logRatio), random.nextDouble());
    proposed++;
    accepted += accepts ? 1 : 0;
    return accepts;
  }
}
