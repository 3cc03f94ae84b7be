package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.linalg.BlockUpdate;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.DelayedMatrix;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.function.BiConsumer;

/**
 * The whole equal-time Green's function of one spin, which also takes moves on several orbitals.
 *
 * <p>Products act from the right only, so a wrap needs a transposition. It is not undone: the
 * stored matrix is G and Gᵀ in turn.
 */
public final class Green extends SiteGreen {
  /** Up to this height of a column, each move is fastest in all of G at once. */
  static final int WHOLE_WINDOW = 40;

  private final DelayedMatrix delayed;
  private final Matrix stored;
  private final Matrix scratch;
  private final Scalar first = new Scalar();

  private boolean transposed;
  private boolean hasDiagonal;

  /** Whether the updates of blocks have begun since the window was last open. */
  private boolean isDelaying;

  /** The columns and the rows of the sites that the window has changed. */
  private final Matrix columns;

  private final Matrix rows;
  private final Matrix mixedRows;

  /** The square {@code scratch} sets the size and the kind, and may be shared within a chain. */
  public Green(Matrix scratch) {
    this(scratch, new DelayedMatrix(scratch.rows, scratch.isComplex()));
  }

  private Green(Matrix scratch, DelayedMatrix delayed) {
    super(windowBlock(delayed.stored));
    this.scratch = scratch;
    this.delayed = delayed;
    stored = delayed.stored;
    columns = scratch.sibling(scratch.rows, window.block.rows);
    rows = columns.copy();
    mixedRows = columns.copy();
  }

  /** A wider window makes the product with the whole more efficient, and each move slower. */
  private static Matrix windowBlock(Matrix whole) {
    int sites = whole.rows <= 128 ? 16 : whole.rows <= 200 ? 24 : 32;
    return whole.height <= WHOLE_WINDOW || whole.rows <= sites
        ? whole
        : whole.sibling(sites, sites);
  }

  /** It may be overwritten. */
  @Override
  public Matrix matrix() {
    if (transposed) {
      stored.transpose(scratch);
      transposed = false;
    }
    return stored;
  }

  /** The storage of G, to be overwritten whole. */
  public Matrix replace() {
    transposed = false;
    return stored;
  }

  @Override
  public void conjugate(Diagonal left, Diagonal right) {
    Columns.scale(transposed ? right : left, stored, transposed ? left : right);
  }

  @Override
  public void conjugate(Exponential left, Exponential right) {
    (transposed ? left.transposed() : right).apply(stored, scratch);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? left.transposed() : right).apply(stored, scratch);
  }

  @Override
  public void transform(
      BiConsumer<Matrix, Matrix> timesTransposed, BiConsumer<Matrix, Matrix> timesInverse) {
    (transposed ? timesTransposed : timesInverse).accept(stored, scratch);
    stored.transpose(scratch);
    transposed = !transposed;
    (transposed ? timesTransposed : timesInverse).accept(stored, scratch);
  }

  /** Sets {@code result} to g_ij, and returns it. No updates may be pending. */
  public Scalar get(int i, int j, Scalar result) {
    return transposed ? stored.get(j, i, result) : stored.get(i, j, result);
  }

  @Override
  public void beginUpdates(boolean isDiagonal) {
    hasDiagonal = isDiagonal;
  }

  @Override
  void fill(int site) {
    window.open(site, stored.rows, transposed);
    if (!window.block.equals(stored)) {
      window.block.copyPaddedBlock(stored, window.first, window.size);
    }
  }

  @Override
  void fold() {
    if (window.block.equals(stored)) {
      return;
    }
    int count = window.count;
    rows.transposeFrom(stored, window.first);
    for (int p = 0; p < count; p++) {
      int site = window.changed[p];
      columns.copyColumn(p, stored, 0, site);
      rows.copyColumn(p, rows, 0, site - window.first);
      (transposed ? rows : columns).add(site, p, -1);
    }
    Gemm.multiply(
        rows.view().columns(0, count), window.mixing(), mixedRows.view().columns(0, count));
    Gemm.addProduct(
        columns.view().columns(0, count),
        mixedRows.view().columns(0, count).transposed(),
        stored.view());
  }

  /** Gives a block its elements, with pending updates. Its indices count from {@code offset}. */
  public void load(BlockUpdate block, int offset) {
    if (!isDelaying) {
      flush();
      delayed.begin(hasDiagonal);
      isDelaying = true;
    }
    block.green.size = block.size();
    for (int p = 0; p < block.size(); p++) {
      for (int q = 0; q < block.size(); q++) {
        int i = offset + block.indices[transposed ? q : p];
        int j = offset + block.indices[transposed ? p : q];
        if (i == j && hasDiagonal) {
          delayed.diagonal.get(i, 0, first);
        } else if (stored.isComplex()) {
          delayed.get(i, j, first);
        } else {
          first.set(delayed.get(i, j), 0);
        }
        block.green.set(p, q, first);
      }
    }
  }

  /** Makes the update of a block that was loaded and solved. */
  public void update(BlockUpdate block, int offset) {
    if (!hasDiagonal || block.size() != 2 || stored.isComplex()) {
      delayed.update(block, offset, transposed);
      return;
    }
    // Two sites in turn are faster. The one with the larger ratio goes first: the other's alone may
    // be near zero.
    double[] delta = block.delta.re;
    int leader =
        Math.abs(delayedRatio(offset + block.indices[0], delta[0]))
                >= Math.abs(delayedRatio(offset + block.indices[1], delta[3]))
            ? 0
            : 1;
    delay(offset + block.indices[leader], delta[3 * leader]);
    delay(offset + block.indices[1 - leader], delta[3 - 3 * leader]);
  }

  private double delayedRatio(int site, double delta) {
    return 1 + delta * (1 - delayed.diagonal.get(site, 0));
  }

  private void delay(int site, double delta) {
    delayed.update(site, delta / delayedRatio(site, delta), transposed);
  }

  @Override
  public void flush() {
    super.flush();
    delayed.flush();
    isDelaying = false;
  }
}
