package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.lattice.Bond;
import java.util.List;

/**
 * A Hermitian matrix e^{sK} that multiplies from the right, the side that vectorizes. It belongs to
 * one chain.
 */
public interface Exponential {
  /**
   * X ← X e^{sK}.
   *
   * @param scratch of the shape of X; overwritten
   */
  void apply(Matrix x, Matrix scratch);

  /** The transpose, which is also the conjugate. A complex one makes it when it is first asked. */
  default Exponential transposed() {
    return this;
  }

  /** (i, j) → ((i + j)/√2, (i − j)/√2) on each pair, which is symmetric and its own inverse. */
  static Exponential sumsAndDifferences(List<Bond> pairs) {
    double r = Math.sqrt(0.5);
    return (x, scratch) -> {
      for (int k = 0; k < pairs.size(); k++) {
        Columns.mix(x, pairs.get(k).from(), pairs.get(k).to(), r, r, 0, -r);
      }
    };
  }
}
