package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.MatrixExponential;
import dqmc.engine.internal.linalg.Simd;
import dqmc.engine.lattice.Bond;
import java.util.List;

/**
 * A symmetric matrix e^{sK} that multiplies from the right, the side that vectorizes. It belongs to
 * one chain.
 */
public interface Exponential {
  /**
   * X ← X e^{sK}.
   *
   * @param scratch of the shape of X; overwritten
   */
  void apply(Matrix x, Matrix scratch);

  /** (i, j) → ((i + j)/√2, (i − j)/√2) on each pair, which is symmetric and its own inverse. */
  static Exponential sumsAndDifferences(List<Bond> pairs) {
    double r = Math.sqrt(0.5);
    return (x, scratch) -> {
      for (int k = 0; k < pairs.size(); k++) {
        Simd.mix(
            x.paddedRows,
            r,
            r,
            -r,
            x.data,
            x.at(0, pairs.get(k).from()),
            x.at(0, pairs.get(k).to()));
      }
    };
  }

  /** The exponential of any symmetric matrix, applied as one dense product. */
  static Exponential dense(double s, Matrix k) {
    Matrix exponential = MatrixExponential.of(s, k);
    return (x, scratch) -> {
      Gemm.multiply(x, exponential, scratch);
      x.swap(scratch);
    };
  }
}
