package dqmc.engine.internal.path;

import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.green.SpaceTimeMatrix;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.measure.DisplacedMeter;
import dqmc.engine.internal.measure.EqualTimeMeter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hirsch's sweep: it updates the first slice of every block in the space-time Green's function,
 * wraps all blocks by one slice, and so on. With p blocks it costs p² N³ M.
 */
final class SpaceTimeSweeper implements Sweeper {
  private final Slices slices;
  private final Updater updater;
  private final DriftMonitor monitor;
  private final Profile profile;
  private int[] starts = new int[0];
  private SpaceTimeMatrix[] matrices = new SpaceTimeMatrix[0];
  private Green[] greens = new Green[0];
  private int longest;
  private double logDeterminants;
  private final Scalar phase = new Scalar();

  SpaceTimeSweeper(Slices slices, Updater updater, DriftMonitor monitor, Profile profile) {
    this.slices = slices;
    this.updater = updater;
    this.monitor = monitor;
    this.profile = profile;
  }

  @Override
  public void restart() {
    int[] boundaries =
        IntStream.rangeClosed(0, slices.count).filter(monitor.blocks::isBoundary).toArray();
    if (!Arrays.equals(boundaries, starts)) {
      starts = boundaries;
      longest =
          IntStream.range(1, starts.length).map(b -> starts[b] - starts[b - 1]).max().orElseThrow();
      matrices =
          IntStream.range(0, slices.spins())
              .mapToObj(spin -> new SpaceTimeMatrix(slices, spin, starts))
              .toArray(SpaceTimeMatrix[]::new);
      greens = Arrays.stream(matrices).map(matrix -> matrix.green).toArray(Green[]::new);
    }
    logDeterminants = invert();
    updater.phase.set(phase);
  }

  private double invert() {
    double sum = 0;
    phase.set(1, 0);
    for (SpaceTimeMatrix matrix : matrices) {
      LogDeterminant determinant = matrix.invert();
      sum += determinant.logMagnitude();
      determinant.turn(phase);
    }
    slices.completePhase(phase);
    return sum;
  }

  @Override
  public void sweep(Regime regime, double eagerness, @Nullable EqualTimeMeter meter) {
    while (true) {
      updater.save(0, slices.count);
      updateAll(eagerness, meter);
      logDeterminants = invert();
      double drift = updater.adopt(phase) ? 0 : Double.POSITIVE_INFINITY;
      double magnitude = 0;
      for (SpaceTimeMatrix matrix : matrices) {
        drift = Math.max(drift, matrix.drift());
        magnitude = Math.max(magnitude, matrix.largestMagnitude());
      }
      profile.end(Phase.STABILIZING);
      if (monitor.accepts(regime, drift, longest, magnitude)) {
        break;
      }
      updater.undo(0, slices.count);
      if (meter != null) {
        meter.discard();
      }
      monitor.halveAll(drift);
      restart();
    }
    if (meter != null) {
      meter.commit();
    }
  }

  private void updateAll(double eagerness, @Nullable EqualTimeMeter meter) {
    for (SpaceTimeMatrix matrix : matrices) {
      matrix.begin();
    }
    for (int offset = 0; offset < longest; offset++) {
      for (int b = 0; b + 1 < starts.length; b++) {
        int slice = starts[b] + offset;
        if (slice < starts[b + 1]) {
          updater.update(slice, 0, greens, b * slices.size, eagerness);
          profile.end(Phase.UPDATES);
          if (meter != null && meter.isDue(slice)) {
            meter.measure(slice, greens, b * slices.size, updater.phase);
            profile.end(Phase.MEASURING);
          }
        }
      }
      for (SpaceTimeMatrix matrix : matrices) {
        matrix.wrap(offset);
      }
      profile.end(Phase.WRAPPING);
    }
  }

  @Override
  public void measure(DisplacedMeter meter, int start) {
    while (true) {
      double drift = 0;
      load(meter, 0);
      for (int b = 1; b < starts.length; b++) {
        meter.cross(starts[b - 1], starts[b], updater.phase);
        drift = Math.max(drift, load(meter, b));
      }
      if (monitor.accepts(Regime.SAMPLING, drift, longest, meter.magnitude())) {
        break;
      }
      meter.discard();
      monitor.halveAll(drift);
      restart();
    }
    meter.finish(updater.phase);
  }

  private double load(DisplacedMeter meter, int block) {
    for (int spin = 0; spin < matrices.length; spin++) {
      matrices[spin].displaced(block, meter.fresh[spin]);
    }
    return meter.adopt(starts[block]);
  }

  @Override
  public double logDeterminants() {
    return logDeterminants;
  }

  @Override
  public double proposedLogDeterminants() {
    return invert();
  }

  @Override
  public int position() {
    return 0;
  }

  @Override
  public void setPosition(int slice) {
    // Every sweep starts at τ = 0.
  }

  @Override
  public double electrons(int spin) {
    matrices[spin].begin();
    return greens[spin].electrons(slices.size);
  }
}
