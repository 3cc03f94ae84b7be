package dqmc.engine.internal.path;

import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.green.ProjectedGreen;
import dqmc.engine.internal.green.SiteGreen;
import dqmc.engine.internal.green.SliceBlocks;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.measure.DisplacedMeter;
import dqmc.engine.internal.measure.EqualTimeMeter;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sweeps up and down in turn over a stack of partial products, so that each block costs one
 * factorization and a sweep is linear in β.
 */
final class DecompositionSweeper implements Sweeper {
  private final Slices slices;
  private final Updater updater;
  private final DriftMonitor monitor;
  private final Profile profile;
  private final SliceBlocks blocks;
  private final ProductStack[] stacks;
  private final SiteGreen[] greens;
  private final Matrix fresh;

  /** Made by the first unequal-time pass of a ground state. */
  private ProjectedGreen[] projected = {};

  private final Scalar phase = new Scalar();
  private int position;
  private double logDeterminants;

  /** The size of G, which only judges a block of one slice. */
  private double magnitude;

  /** Whether the stack differs, in rounding, from what {@link #restart} would build. */
  private boolean irregular;

  DecompositionSweeper(
      Slices slices,
      Updater updater,
      DriftMonitor monitor,
      Profile profile,
      BiFunction<SliceBlocks, Matrix, ProductStack[]> newStacks) {
    this.slices = slices;
    this.updater = updater;
    this.monitor = monitor;
    this.profile = profile;
    blocks = monitor.blocks;
    Matrix scratch = slices.square();
    fresh = slices.square();
    stacks = newStacks.apply(blocks, scratch);
    greens = Arrays.stream(stacks).map(stack -> stack.newGreen(scratch)).toArray(SiteGreen[]::new);
  }

  @Override
  public void restart() {
    for (ProductStack stack : stacks) {
      stack.rebuild(position);
    }
    irregular = false;
    refresh(position);
  }

  @Override
  public void sweep(Regime regime, double eagerness, @Nullable EqualTimeMeter meter) {
    sweepTo(slices.count - position, regime, eagerness, meter);
  }

  /** Sweeps from one end to a boundary between blocks. */
  void sweepTo(int end, Regime regime, double eagerness, @Nullable EqualTimeMeter meter) {
    int direction = position == 0 ? 1 : -1;
    do {
      int to = blocks.next(position, direction);
      updater.save(position, to);
      updateBlock(to, direction, eagerness, meter);
      extendStacks(to);
      double drift = refresh(to);
      if (monitor.accepts(regime, drift, Math.abs(to - position), magnitude)) {
        advance(to, direction);
        if (meter != null) {
          meter.commit();
        }
      } else {
        updater.undo(position, to);
        if (meter != null) {
          meter.discard();
        }
        shorten(to, drift);
        refresh(position);
      }
      profile.end(Phase.STABILIZING);
    } while (position != end);
    if (irregular) {
      restart();
    }
  }

  private void updateBlock(
      int to, int direction, double eagerness, @Nullable EqualTimeMeter meter) {
    int stages = slices.stages.size();
    for (int time = position * stages; time != to * stages; time += direction) {
      int step = direction > 0 ? time : time - 1;
      int slice = step / stages;
      int stage = step % stages;
      if (direction < 0) {
        slices.wrapDown(greens, slice, stage);
      }
      profile.end(Phase.WRAPPING);
      measureIfDue(slice, stage == 0 && updater.isBackward ? meter : null);
      updater.update(slice, stage, greens, 0, eagerness);
      profile.end(Phase.UPDATES);
      measureIfDue(slice, stage == 0 && !updater.isBackward ? meter : null);
      if (direction > 0) {
        slices.wrapUp(greens, slice, stage);
      }
    }
    profile.end(Phase.WRAPPING);
  }

  private void measureIfDue(int slice, @Nullable EqualTimeMeter meter) {
    if (meter != null && meter.isDue(slice)) {
      meter.measure(slice, greens, 0, updater.phase);
      profile.end(Phase.MEASURING);
    }
  }

  /** The G of a computed spin at the present boundary. */
  Matrix green(int spin) {
    return greens[spin].matrix();
  }

  @Override
  public void measure(DisplacedMeter meter, int start) {
    if (position > start) {
      position = 0;
      restart();
    }
    climb(start);
    int end = start + meter.length;
    makeBoundary(end);
    if (projected.length == 0 && !slices.ensemble.isCyclic()) {
      projected =
          IntStream.range(0, stacks.length)
              .mapToObj(spin -> new ProjectedGreen(slices, spin))
              .toArray(ProjectedGreen[]::new);
    }
    for (ProjectedGreen green : projected) {
      green.restart();
    }
    load(meter, start);
    keepProjected();
    while (position < end) {
      int to = blocks.next(position, 1);
      // Away from half filling, the functions of a ground state may grow with τ.
      double unit = projected.length == 0 ? 1 : Math.max(1, meter.magnitude());
      meter.cross(position, to, updater.phase);
      extendStacks(to);
      double drift = load(meter, to) / unit;
      if (monitor.accepts(Regime.SAMPLING, drift, to - position, meter.magnitude() / unit)) {
        advance(to, 1);
        keepProjected();
        meter.commit();
      } else {
        meter.discard();
        shorten(to, drift);
        load(meter, position);
      }
    }
    meter.finish(updater.phase);
  }

  @Override
  public void endMeasuring() {
    climb(slices.count);
    if (irregular) {
      restart();
    } else {
      refresh(position);
    }
  }

  /** Moves up to a slice with the fields fixed. */
  private void climb(int slice) {
    makeBoundary(slice);
    while (position < slice) {
      int to = blocks.next(position, 1);
      extendStacks(to);
      advance(to, 1);
    }
  }

  private void makeBoundary(int slice) {
    if (!blocks.isBoundary(slice)) {
      int above = blocks.next(slice, 1);
      blocks.split(slice);
      for (ProductStack stack : stacks) {
        stack.extend(above, slice);
      }
    }
  }

  private double load(DisplacedMeter meter, int slice) {
    for (int spin = 0; spin < stacks.length; spin++) {
      if (projected.length == 0) {
        stacks[spin].displaced(slice, meter.fresh[spin]);
      } else {
        stacks[spin].equalTime(slice, meter.fresh[spin].equal);
        projected[spin].advance(position, slice, meter.fresh[spin]);
      }
    }
    return meter.adopt(slice);
  }

  private void keepProjected() {
    for (ProjectedGreen green : projected) {
      green.keep();
    }
  }

  private void extendStacks(int to) {
    for (ProductStack stack : stacks) {
      stack.extend(position, to);
    }
  }

  private void advance(int to, int direction) {
    for (ProductStack stack : stacks) {
      stack.drop(position, -direction);
    }
    position = to;
  }

  /** Prepares to redo the block up to {@code to} more accurately. */
  private void shorten(int to, double drift) {
    boolean splits = Math.abs(to - position) > 1;
    int middle = (position + to) / 2;
    if (splits) {
      blocks.split(middle);
    } else {
      monitor.escalate(drift);
      irregular = true;
    }
    for (ProductStack stack : stacks) {
      if (splits) {
        stack.extend(to, middle);
      } else {
        stack.rebuild(position);
      }
    }
  }

  /** Replaces G and the phase by fresh ones, and returns by how much they were off. */
  private double refresh(int slice) {
    double drift = 0;
    phase.set(1, 0);
    logDeterminants = 0;
    magnitude = 0;
    for (int spin = 0; spin < greens.length; spin++) {
      LogDeterminant determinant = stacks[spin].equalTime(slice, fresh);
      determinant.turn(phase);
      logDeterminants += stacks[spin].power * determinant.logMagnitude();
      drift = Math.max(drift, greens[spin].matrix().distance(fresh));
      if (Math.abs(slice - position) == 1) {
        magnitude = Math.max(magnitude, fresh.largestMagnitude());
      }
      stacks[spin].adopt(slice, fresh, greens[spin]);
    }
    slices.completePhase(phase);
    return updater.adopt(phase) ? drift : Double.POSITIVE_INFINITY;
  }

  @Override
  public double logDeterminants() {
    return logDeterminants;
  }

  @Override
  public double proposedLogDeterminants() {
    double sum = 0;
    for (ProductStack stack : stacks) {
      sum += stack.power * stack.logDeterminant(fresh);
    }
    return sum;
  }

  @Override
  public int position() {
    return position;
  }

  @Override
  public void setPosition(int slice) {
    position = slice;
  }

  @Override
  public double electrons(int spin) {
    return greens[spin].electrons(slices.size);
  }
}
