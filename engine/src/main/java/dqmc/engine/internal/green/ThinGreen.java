package dqmc.engine.internal.green;

import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.function.BiConsumer;

/**
 * The Green's function of a ground state in factors, 1 − G = R W Lᵀ with W = (LᵀR)⁻¹. R and L have
 * a column for each electron, and are kept transposed, so that slices act on both from the right.
 */
public final class ThinGreen extends SiteGreen {
  private static final int WINDOW = 16;

  /** Rᵀ and Lᵀ. After these are set afresh with LᵀR = 1, {@link #restart} must follow. */
  final Matrix kets;

  final Matrix bras;

  private final Matrix inverse;
  private final Matrix scratch;
  private final Matrix tall;
  private final Matrix whole;

  /** The window's rows of R, and of R W. */
  private final Matrix rows;

  private final Matrix solvedRows;
  private final Matrix columns;
  private final Matrix solvedColumns;
  private final int[] places = new int[WINDOW];
  private final Scalar factor = new Scalar();

  /** {@code square} sets the size and the kind. */
  ThinGreen(Matrix square, int electrons) {
    super(square.sibling(WINDOW, WINDOW));
    kets = square.sibling(electrons, square.rows);
    bras = kets.copy();
    scratch = kets.copy();
    tall = square.sibling(square.rows, electrons);
    whole = square.copy();
    inverse = square.sibling(electrons, electrons);
    rows = square.sibling(WINDOW, electrons);
    solvedRows = rows.copy();
    columns = square.sibling(electrons, WINDOW);
    solvedColumns = columns.copy();
  }

  void restart() {
    inverse.clear();
    inverse.addToDiagonal(1);
  }

  @Override
  public Matrix matrix() {
    tall.transposeFrom(kets);
    Gemm.multiply(inverse, bras, scratch);
    Gemm.multiply(tall, scratch, whole);
    whole.subtractFromIdentity();
    return whole;
  }

  @Override
  public void conjugate(Diagonal left, Diagonal right) {
    Columns.scale(kets, left);
    Columns.scale(bras, right);
  }

  @Override
  public void conjugate(Exponential left, Exponential right) {
    left.transposed().apply(kets, scratch);
    right.apply(bras, scratch);
  }

  @Override
  public void transform(
      BiConsumer<Matrix, Matrix> timesTransposed, BiConsumer<Matrix, Matrix> timesInverse) {
    timesTransposed.accept(kets, scratch);
    timesInverse.accept(bras, scratch);
  }

  @Override
  void fill(int site) {
    window.open(site, kets.columns, false);
    for (int p = 0; p < window.size; p++) {
      columns.copyColumn(p, kets, 0, window.first + p);
    }
    rows.transposeFrom(columns);
    Gemm.multiply(rows, inverse, solvedRows);
    Gemm.multiply(
        solvedRows.view(),
        bras.view().columns(window.first, window.size),
        window.block.view().columns(0, window.size));
    window.block.subtractFromIdentity();
  }

  /** L gains P Δ PᵀL, and W loses (W LᵀP) M (PᵀR W). */
  @Override
  void fold() {
    int count = window.count;
    for (int p = 0; p < count; p++) {
      int site = window.changed[p];
      places[p] = site - window.first;
      columns.copyColumn(p, bras, 0, site);
      Columns.scale(columns, p, -1, 0);
      window.delta(p, factor);
      Columns.scale(bras, site, 1 + factor.re, factor.im);
    }
    rows.gatherRows(solvedRows, places, count);
    Gemm.multiply(
        inverse.view(), columns.view().columns(0, count), solvedColumns.view().columns(0, count));
    Gemm.multiply(
        solvedColumns.view().columns(0, count),
        window.mixing().transposed(),
        columns.view().columns(0, count));
    Gemm.addProduct(columns.view().columns(0, count), rows.view().rows(0, count), inverse.view());
  }
}
