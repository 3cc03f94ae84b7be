package dqmc.engine.internal.field;

import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;

/**
 * What a field does in one stage of a slice. A {@code time} counts the passes through such stages:
 * a slice has two of them if it visits the stage on its way out and back.
 */
public interface Part {
  /** The number of uniform random numbers that {@link #update} uses. */
  int draws();

  /** Offers a change of each value at one time. */
  void update(int time, Proposals proposals);

  /** Offers the changes of {@link #update} in the opposite order. */
  default void updateBackward(int time, Proposals proposals) {
    throw new UnsupportedOperationException("this field has one order of moves");
  }

  /** Takes the place of {@link #update} in a pass that only collects forces. */
  default void read(int time, Proposals proposals) {}

  /** In a diagonal stage: multiplies the diagonal of one sector by this part. */
  void scale(int time, int sector, Diagonal diagonal);

  /** In any other stage: multiplies X from the right by this part, its transpose or its inverse. */
  default void mix(
      int time, int sector, Matrix x, boolean transposed, boolean inverse, Matrix scratch) {
    throw new UnsupportedOperationException("this field is diagonal");
  }
}
