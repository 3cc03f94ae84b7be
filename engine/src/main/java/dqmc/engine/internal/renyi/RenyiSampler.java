package dqmc.engine.internal.renyi;

import dqmc.engine.Statistics;
import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.linalg.ColumnReduction;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.path.Regime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Samples two replicas with the weight |W₁ W₂| |g|^λ, where g = Π det[G₁G₂ + (1 − G₁)(1 − G₂)] on a
 * region.
 */
public final class RenyiSampler implements Sampler {
  /**
   * The columns: the phase of W₁W₂; |g|^h, and that times the phase of W₁W₂g; |g|^−h, and that
   * times the phase of W₁W₂.
   */
  public static final int SIGN = 0;

  public static final int ABOVE = 1;
  public static final int SIGNED_ABOVE = 2;
  public static final int BELOW = 3;
  public static final int SIGNED_BELOW = 4;
  public static final int WIDTH = 5;

  private final UniformRandomProvider random;
  private final List<RenyiReplica> replicas;
  private final double halfStep;
  private final Matrix overlap;
  private final ColumnReduction elimination;
  private final LogDeterminant determinant = new LogDeterminant();
  private final Scalar phase = new Scalar();
  private final Scalar turn = new Scalar();
  private boolean stale = true;

  /** λ lies in the middle of one of so many steps from 0 to 1, and h is half a step. */
  public RenyiSampler(Setup setup, int[] rows, int step, int steps, UniformRandomProvider random) {
    this.random = random;
    halfStep = 0.5 / steps;
    replicas =
        Stream.generate(() -> new RenyiReplica(setup, rows, (step + 0.5) / steps, random))
            .limit(2)
            .toList();
    overlap = replicas.get(0).greens[0].copy();
    elimination = new ColumnReduction(rows.length);
  }

  @Override
  public void sweep(double @Nullable [] sample) {
    if (stale) {
      replicas.forEach(RenyiReplica::restart);
      stale = false;
    }
    if (sample != null) {
      Arrays.fill(sample, 0);
    }
    int paths = replicas.get(0).paths.size();
    for (int k = 0; k < 2 * paths; k++) {
      RenyiReplica replica = replicas.get(k / paths);
      if (!replica.slices.fields.isEmpty()) {
        Regime regime = sample == null ? Regime.WARMING : Regime.SAMPLING;
        replica.sweep(k % paths, replicas.get(1 - k / paths), regime, random);
      }
      if (sample != null) {
        measure(sample, 0.5 / paths);
      }
    }
  }

  private void measure(double[] sample, double share) {
    RenyiReplica first = replicas.get(0);
    RenyiReplica second = replicas.get(1);
    double logarithm = 0;
    turn.set(1, 0);
    for (int spin = 0; spin < first.greens.length; spin++) {
      Gemm.multiply(first.greens[spin], second.greens[spin], overlap);
      overlap.scale(2);
      overlap.addScaled(-1, first.greens[spin]);
      overlap.addScaled(-1, second.greens[spin]);
      overlap.addToDiagonal(1);
      determinant.reset();
      elimination.reduce(overlap, overlap.paddedRows, determinant);
      determinant.multiply(elimination.permutationSign());
      determinant.turn(turn);
      logarithm += determinant.logMagnitude();
    }
    if (first.greens.length == 1) {
      first.slices.determinants.combine(turn, turn);
    }
    double above = Math.exp(halfStep * first.slices.determinants.power() * logarithm);
    phase.set(first.phase).multiply(second.phase);
    sample[SIGN] += share * phase.re;
    sample[ABOVE] += share * above;
    sample[SIGNED_ABOVE] += share * above * turn.multiply(phase).re;
    sample[BELOW] += share / above;
    sample[SIGNED_BELOW] += share / above * phase.re;
  }

  private Stream<Path> paths() {
    return replicas.stream().flatMap(replica -> replica.paths.stream()).map(own -> own.path);
  }

  @Override
  public Statistics statistics() {
    return paths()
        .map(Path::statistics)
        .reduce(
            (a, b) ->
                new Statistics(
                    a.proposed() + b.proposed(),
                    a.accepted() + b.accepted(),
                    a.globalProposed() + b.globalProposed(),
                    a.globalAccepted() + b.globalAccepted(),
                    Math.max(a.worstDrift(), b.worstDrift()),
                    Math.min(a.blockSlices(), b.blockSlices())))
        .orElseThrow();
  }

  @Override
  public void save(StateWriter out) {
    paths().forEach(path -> path.save(out, false));
  }

  @Override
  public void restore(StateReader in) {
    paths().forEach(path -> path.restore(in, false));
    stale = true;
  }
}
