package dqmc.engine.internal.linalg;

/**
 * A slice that is multiplied by 1 + Δ on a few orbitals, which P picks. With g = PᵀGP and A = 1 +
 * Δ(1 − g), the determinant changes by det A, and G gains (G − 1) P A⁻¹Δ PᵀG.
 */
public final class BlockUpdate {
  /** The first {@link #size} count. */
  public final int[] indices;

  /** Δ, which sets the size. */
  public final SmallMatrix delta;

  /** g, which is loaded before {@link #solve}. */
  public final SmallMatrix green;

  /** det A, as of the last {@link #solve}. */
  public final Scalar ratio = new Scalar();

  private final boolean isComplex;
  private final SmallMatrix system;
  private final SmallMatrix solved;
  private final Scalar pivot = new Scalar();

  public BlockUpdate(int capacity, boolean isComplex) {
    this.isComplex = isComplex;
    indices = new int[capacity];
    delta = new SmallMatrix(capacity);
    green = new SmallMatrix(capacity);
    system = new SmallMatrix(capacity);
    solved = new SmallMatrix(capacity);
  }

  public int size() {
    return delta.size;
  }

  /** Takes the orbitals and the Δ of another. */
  public void copyChange(BlockUpdate other) {
    delta.size = other.size();
    System.arraycopy(other.indices, 0, indices, 0, size());
    System.arraycopy(other.delta.re, 0, delta.re, 0, size() * size());
    System.arraycopy(other.delta.im, 0, delta.im, 0, size() * size());
  }

  public void load(Matrix g) {
    green.size = size();
    for (int p = 0; p < size(); p++) {
      for (int q = 0; q < size(); q++) {
        green.set(p, q, g.get(indices[p], indices[q], pivot));
      }
    }
  }

  /** Finds det A and A⁻¹Δ, by Gauss–Jordan elimination. */
  public void solve() {
    int n = size();
    if (n == 2 && !isComplex) {
      solveRealPair();
      return;
    }
    system.setProduct(delta, green);
    solved.size = n;
    for (int k = 0; k < n * n; k++) {
      solved.re[k] = delta.re[k];
      solved.im[k] = isComplex ? delta.im[k] : 0;
      system.re[k] = solved.re[k] - system.re[k];
      system.im[k] = isComplex ? solved.im[k] - system.im[k] : 0;
    }
    system.addToDiagonal(1);
    ratio.set(1, 0);
    for (int k = 0; k < n && (ratio.re != 0 || ratio.im != 0); k++) {
      eliminate(k);
    }
  }

  private void eliminate(int k) {
    int n = size();
    int best = k;
    for (int i = k + 1; i < n; i++) {
      best = magnitude(i * n + k) > magnitude(best * n + k) ? i : best;
    }
    if (best != k) {
      system.swapRows(k, best);
      solved.swapRows(k, best);
      ratio.multiply(-1);
    }
    ratio.multiply(pivot.set(system.re[k * n + k], system.im[k * n + k]));
    system.scaleRow(k, pivot.invert());
    solved.scaleRow(k, pivot);
    for (int i = 0; i < n; i++) {
      if (i != k) {
        pivot.set(-system.re[i * n + k], -system.im[i * n + k]);
        system.addRow(i, pivot.re, pivot.im, system, k);
        solved.addRow(i, pivot.re, pivot.im, solved, k);
      }
    }
  }

  private double magnitude(int at) {
    return Math.abs(system.re[at]) + Math.abs(system.im[at]);
  }

  private void solveRealPair() {
    double[] d = delta.re;
    double[] g = green.re;
    double a00 = 1 + d[0] * (1 - g[0]) - d[1] * g[2];
    double a01 = d[1] * (1 - g[3]) - d[0] * g[1];
    double a10 = d[2] * (1 - g[0]) - d[3] * g[2];
    double a11 = 1 + d[3] * (1 - g[3]) - d[2] * g[1];
    double inverse = 1 / ratio.set(a00 * a11 - a01 * a10, 0).re;
    solved.clear(2);
    solved.re[0] = (a11 * d[0] - a01 * d[2]) * inverse;
    solved.re[1] = (a11 * d[1] - a01 * d[3]) * inverse;
    solved.re[2] = (a00 * d[2] - a10 * d[0]) * inverse;
    solved.re[3] = (a00 * d[3] - a10 * d[1]) * inverse;
  }

  /** Sets a column of {@code target} to column q of X A⁻¹Δ, or of X (A⁻¹Δ)ᵀ. */
  public void combine(Matrix x, int q, boolean transposed, Matrix target, int column) {
    Columns.combine(target, column, x, solved, q, transposed);
  }
}
