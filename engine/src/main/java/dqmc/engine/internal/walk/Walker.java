package dqmc.engine.internal.walk;

import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A determinant Φ with a weight w. A population stands for the state Σ w |Φ⟩/⟨trial|Φ⟩. */
final class Walker {
  /**
   * The diagonal factors of one step, for each sector, and the steps before. Offspring share it.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Trail(double[][] factors, @Nullable Trail before) {}

  /** Φᵀ of each sector, on which a step acts from the right. */
  final List<Matrix> kets;

  /** ⟨trial|Φ⟩ when the weight was last brought up to date, as ln |…| and a phase. */
  double logOverlap;

  final Scalar overlapPhase = new Scalar().set(1, 0);

  /** ln |w|; −∞ for a walker that the constraint has ended. */
  double logWeight;

  /** The phase of w, which is 1 unless the constraint is released. */
  final Scalar phase = new Scalar().set(1, 0);

  /** The walker that it descends from, among those at the start of the sweep. */
  int ancestor;

  @Nullable Trail trail;

  Walker(Slater state) {
    kets = state.sectors().stream().map(x -> x.adjoint().conjugated()).toList();
  }

  boolean isAlive() {
    return logWeight > Double.NEGATIVE_INFINITY;
  }

  void copyFrom(Walker other) {
    for (int s = 0; s < kets.size(); s++) {
      kets.get(s).copyFrom(other.kets.get(s));
    }
    logOverlap = other.logOverlap;
    overlapPhase.set(other.overlapPhase);
    logWeight = other.logWeight;
    phase.set(other.phase);
    ancestor = other.ancestor;
    trail = other.trail;
  }

  /** Between sweeps, where all weights are 1. */
  void save(StateWriter out) {
    out.numbers(logOverlap, overlapPhase.re, overlapPhase.im);
    kets.forEach(x -> Slater.save(x, out));
  }

  void restore(StateReader in) {
    logOverlap = in.number();
    overlapPhase.set(in.number(), in.number());
    kets.forEach(x -> Slater.restore(x, in));
  }
}
