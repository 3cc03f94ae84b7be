package dqmc.engine.internal.green;

import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;

/**
 * G(τ,0) and G(0,τ) of one spin in a ground state. There G(τ,τ) is a projector, and each of the two
 * lies in its range or its kernel. Projecting after each block removes the rounding that the next
 * would amplify, so they keep their relative accuracy at any τ (Feldbacher and Assaad,
 * arXiv:cond-mat/0009447).
 */
public final class ProjectedGreen {
  private final Slices slices;
  private final int spin;

  /** G(τ,0)ᵀ and −G(0,τ) at the last boundary that was kept, and at the one that is tried. */
  private final Matrix forward;

  private final Matrix backward;
  private final Matrix nextForward;
  private final Matrix nextBackward;
  private final Matrix scratch;

  public ProjectedGreen(Slices slices, int spin) {
    this.slices = slices;
    this.spin = spin;
    forward = slices.square();
    backward = slices.square();
    nextForward = slices.square();
    nextBackward = slices.square();
    scratch = slices.square();
  }

  /** Makes the present time the origin; {@link #advance} by no slices must follow. */
  public void restart() {
    forward.clear();
    forward.addToDiagonal(1);
    backward.copyFrom(forward);
  }

  /** Completes {@code green}, which holds G(τ,τ) at the boundary {@code to}. */
  public void advance(int from, int to, DisplacedGreen green) {
    nextForward.copyFrom(forward);
    nextBackward.copyFrom(backward);
    for (int slice = from; slice < to; slice++) {
      slices.timesTransposed(nextForward, slice, spin, scratch);
      slices.timesInverse(nextBackward, slice, spin, scratch);
    }
    scratch.transposeFrom(nextForward);
    Gemm.multiply(green.equal, scratch, green.forward);
    green.forward.dropNegligible();
    nextForward.transposeFrom(green.forward);
    scratch.copyFrom(green.equal);
    scratch.subtractFromIdentity();
    Gemm.multiply(nextBackward, scratch, green.backward);
    green.backward.dropNegligible();
    nextBackward.copyFrom(green.backward);
  }

  /** Accepts the last {@link #advance}. */
  public void keep() {
    forward.swap(nextForward);
    backward.swap(nextBackward);
  }
}
