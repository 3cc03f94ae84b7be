package dqmc.engine.internal.sectors;

import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.path.Path;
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

  private final Path path;
  private final double beta;
  private final double reach;

  SectorHold(Path path, double beta) {
    this.path = path;
    this.beta = beta;
    Slices slices = path.slices;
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

  /** Recomputes the Green's functions with the present shifts of μ. */
  void apply() {
    double mu = path.slices.model.mu();
    path.slices.setMu(mu + shifts[0], mu + shifts[shifts.length - 1]);
    path.restart();
  }

  /** Whether the last sweep has ended at the targets. */
  boolean isMet() {
    return IntStream.range(0, targets.length).allMatch(spin -> miss(spin) < 0.5);
  }

  /** Weakens the shifts first: the fields amplify a push, and would carry the chain too far. */
  void relax() {
    Arrays.setAll(shifts, spin -> shifts[spin] / 2);
    meet();
  }

  /** Sets the shifts: widens a bracket around the last ones, and then halves it. */
  private void meet() {
    double[] below = new double[shifts.length];
    double[] above = new double[shifts.length];
    Arrays.fill(below, -reach);
    Arrays.fill(above, reach);
    double step = Math.max(1 / beta, reach / 64);
    for (int tries = 1; ; tries++, step *= 2) {
      apply();
      boolean isSettled = true;
      for (int spin = 0; spin < shifts.length && tries < MOST_TRIES; spin++) {
        double excess = path.electrons(spin) - targets[spin];

        if (Math.abs(excess) > MET && beta * (above[spin] - below[spin]) > MET) {
          isSettled = false;
          (excess > 0 ? above : below)[spin] = shifts[spin];
          shifts[spin] -= Math.signum(excess) * Math.min(step, (above[spin] - below[spin]) / 2);
        }
      }
      if (isSettled) {
        leavePoles();
        return;
      }
    }
  }

  /**
   * A level with a negative eigenvalue crosses μ as a pole, on which halving ends. The target then
   * lies to one side of it.
   */
  private void leavePoles() {
    for (int spin = 0; spin < shifts.length; spin++) {
      if (miss(spin) > MET) {
        shifts[spin] += POLE_WIDTH / beta;
        apply();
        double missAbove = miss(spin);
        shifts[spin] -= 2 * POLE_WIDTH / beta;
        apply();
        if (miss(spin) > missAbove) {
          shifts[spin] += 2 * POLE_WIDTH / beta;
          apply();
        }
      }
    }
  }

  private double miss(int spin) {
    return Math.abs(path.electrons(spin) - targets[spin]);
  }

  /**
   * Takes the shifts away. Returns ln of the share that the target then has in the weight of the
   * present fields.
   */
  double release() {
    meet();
    double held = path.logDeterminants();
    for (int spin = 0; spin < shifts.length; spin++) {
      held -= beta * shifts[spin] * targets[spin];
    }
    Arrays.fill(shifts, 0);
    apply();
    return Math.min(0, held - path.logDeterminants()) * path.slices.determinants.power();
  }
}
