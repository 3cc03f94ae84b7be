package dqmc.engine.internal.sweep;

import dqmc.engine.internal.green.Slices;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Keeps a chain at given numbers of electrons. For fixed fields the number of each spin rises with
 * its μ, so before a sweep that μ is shifted until the number is met, and the fields then follow.
 */
final class SectorHold {
  private static final int MOST_TRIES = 24;
  private static final double MET = 0.2;
  private static final double POLE_WIDTH = 2;

  /** For each computed spin. */
  final double[] targets;

  final double[] shifts;

  private final DeterminantSampler sampler;
  private final double beta;
  private final double reach;

  SectorHold(DeterminantSampler sampler, double beta) {
    this.sampler = sampler;
    this.beta = beta;
    Slices slices = sampler.slices();
    FermionModel model = slices.model;
    targets = new double[slices.spins()];
    shifts = new double[slices.spins()];
    double[] hopping = model.hoppingStrength();
    reach =
        IntStream.range(0, model.sites())
                .mapToDouble(
                    i ->
                        hopping[i]
                            + Math.abs(model.mu() - model.potential().level(i))
                            + 3 * Math.abs(model.potential().onSite(i) / 2))
                .max()
                .orElse(0)
            + Math.abs(model.zeeman())
            + slices.spread() * slices.count / beta
            + 4 / beta;
  }

  /** Whether the last sweep has ended at the targets. */
  boolean isMet(Sweeper sweeper) {
    return IntStream.range(0, targets.length).allMatch(spin -> miss(sweeper, spin) < 0.5);
  }

  /** Weakens the shifts first: the fields amplify a push, and would carry the chain too far. */
  void relax() {
    Arrays.setAll(shifts, spin -> shifts[spin] / 2);
    meet();
  }

  /** Sets the shifts: widens a bracket around the last ones, and then halves it. */
  private Sweeper meet() {
    double[] below = new double[shifts.length];
    double[] above = new double[shifts.length];
    Arrays.fill(below, -reach);
    Arrays.fill(above, reach);
    double step = Math.max(1 / beta, reach / 64);
    for (int tries = 1; ; tries++, step *= 2) {
      Sweeper sweeper = sampler.shift(shifts);
      boolean isSettled = true;
      for (int spin = 0; spin < shifts.length && tries < MOST_TRIES; spin++) {
        double excess = sweeper.electrons(spin) - targets[spin];

        if (Math.abs(excess) > MET && beta * (above[spin] - below[spin]) > MET) {
          isSettled = false;
          (excess > 0 ? above : below)[spin] = shifts[spin];
          shifts[spin] -= Math.signum(excess) * Math.min(step, (above[spin] - below[spin]) / 2);
        }
      }
      if (isSettled) {
        return leavePoles(sweeper);
      }
    }
  }

  /**
   * A level with a negative eigenvalue crosses μ as a pole, on which halving ends. The target then
   * lies to one side of it.
   */
  private Sweeper leavePoles(Sweeper sweeper) {
    for (int spin = 0; spin < shifts.length; spin++) {
      if (miss(sweeper, spin) > MET) {
        shifts[spin] += POLE_WIDTH / beta;
        double missAbove = miss(sampler.shift(shifts), spin);
        shifts[spin] -= 2 * POLE_WIDTH / beta;
        if (miss(sampler.shift(shifts), spin) > missAbove) {
          shifts[spin] += 2 * POLE_WIDTH / beta;
          sampler.shift(shifts);
        }
      }
    }
    return sweeper;
  }

  private double miss(Sweeper sweeper, int spin) {
    return Math.abs(sweeper.electrons(spin) - targets[spin]);
  }

  /**
   * Takes the shifts away. Returns ln of the share that the target then has in the weight of the
   * present fields.
   */
  double release() {
    double held = meet().logDeterminants();
    for (int spin = 0; spin < shifts.length; spin++) {
      held -= beta * shifts[spin] * targets[spin];
    }
    Arrays.fill(shifts, 0);
    return Math.min(0, held - sampler.shift(shifts).logDeterminants())
        * sampler.slices().determinants.power();
  }
}
