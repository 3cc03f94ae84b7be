package dqmc.engine.internal.renyi;

import dqmc.engine.internal.green.Insertion;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.path.Regime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * One of the two copies of a system whose overlap on a region is sampled. The overlap is taken at τ
 * = 0, or in the middle of a ground state, whose ket and bra are then swept as two paths.
 */
final class RenyiReplica {
  /** G on the region for each computed sector, in the symmetric split. */
  final Matrix[] greens;

  /** The phase of the plain weight. */
  final Scalar phase = new Scalar();

  final List<OverlapPath> paths;
  final Slices slices;
  private final int[] rows;
  private final Insertion[] insertions;
  private final Matrix whole;
  private final Matrix scratch;
  private final Scalar turn = new Scalar();

  RenyiReplica(Setup setup, int[] rows, double lambda, UniformRandomProvider random) {
    this.rows = rows.clone();
    paths =
        IntStream.range(0, setup.ensemble.isCyclic() ? 1 : 2)
            .mapToObj(k -> new OverlapPath(setup, lambda, k == 0, random))
            .toList();
    slices = paths.get(0).path.slices;
    whole = slices.square();
    scratch = slices.square();
    greens =
        Stream.generate(() -> whole.sibling(rows.length, rows.length))
            .limit(slices.spins())
            .toArray(Matrix[]::new);
    insertions =
        IntStream.range(0, slices.spins())
            .mapToObj(spin -> new Insertion(slices, spin, rows))
            .toArray(Insertion[]::new);
  }

  /** Works out {@link #greens} and {@link #phase} from the fields alone. */
  void restart() {
    paths.get(0).restart();
    if (paths.size() == 2) {
      for (int spin = 0; spin < greens.length; spin++) {
        paths.get(1).joint(spin, false).copyFrom(paths.get(0).atJoint(spin));
      }
      paths.get(1).restart();
    }
    read(paths.size() - 1);
  }

  /** Sweeps one path, with all others fixed. */
  void sweep(int index, RenyiReplica other, Regime regime, UniformRandomProvider random) {
    OverlapPath path = paths.get(index);
    for (int spin = 0; spin < greens.length; spin++) {
      if (paths.size() == 1) {
        insertions[spin].start(other.greens[spin], path.joint(spin, true));
      } else {
        path.joint(spin, false).copyFrom(paths.get(1 - index).atJoint(spin));
        insertions[spin].apply(
            other.greens[spin], path.joint(spin, false), index == 1, path.joint(spin, true));
      }
    }
    path.sweep(regime, random);
    read(index);
  }

  private void read(int index) {
    phase.set(1, 0);
    for (int spin = 0; spin < greens.length; spin++) {
      paths.get(index).green(spin, whole).turn(phase);
      slices.hopping.get(spin).symmetrizeTransposed(whole, scratch);
      scratch.transposeFrom(whole);
      greens[spin].gather(scratch, rows);
    }
    // Each path adds the phase of its own fields.
    for (int k = 0; k < paths.size(); k++) {
      paths.get(k).path.slices.completePhase(k == 0 ? phase : turn.set(1, 0));
    }
    if (paths.size() == 2) {
      phase.multiply(turn);
    }
  }
}
