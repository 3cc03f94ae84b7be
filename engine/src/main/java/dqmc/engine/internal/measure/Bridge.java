package dqmc.engine.internal.measure;

import dqmc.engine.internal.field.Move;
import dqmc.engine.internal.field.OnSiteField;
import dqmc.engine.internal.green.DisplacedGreen;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives every estimator a finite variance. Near a zero of the determinant G diverges like 1/det and
 * a product of two like 1/det², while such fields are visited with a probability of det² or |det|.
 * The variance is then infinite, and error bars are too small until a rare spike arrives.
 *
 * <p>So half of the measurements are made not on the chain's fields x, but with one value of the
 * measured slice negated, unconditionally. The fields x′ that are measured then have the density
 * |W(x′)| (½ + ½ mean_k |R_k(x′)|), with R_k the ratio of weights for negating value k. That does
 * not vanish where W does, and each measurement is divided by the bracket, which is at least ½. The
 * chain itself is not touched. The aim is that of the bridge link of Shi and Zhang, Phys. Rev. E
 * 93, 033303.
 */
final class Bridge {
  /** A flip onto a zero itself, to rounding, is left out. */
  private static final double SINGULAR = 1e-9;

  private final Slices slices;
  private final @Nullable OnSiteField field;

  /** The g_ii of each computed spin, as a column. */
  private final Matrix[] diagonals;

  private final Scalar[] alpha = {new Scalar(), new Scalar()};
  private final Scalar[] ratios = {new Scalar(), new Scalar()};
  private final Scalar flipPhase = new Scalar();
  private final Scalar number = new Scalar();
  private final Matrix row;
  private final Matrix column;
  private int slice;

  /** The index of the negated value, or −1. */
  private int flipped;

  Bridge(Slices slices) {
    this.slices = slices;
    field = slices.field(OnSiteField.class);
    row = new Matrix(slices.sites, 1, slices.isComplex);
    column = row.copy();
    diagonals = Stream.generate(row::copy).limit(slices.spins()).toArray(Matrix[]::new);
  }

  /** Picks the flip from a uniform random number, given G at this slice for each computed spin. */
  void choose(int at, double uniform, Matrix[] greens) {
    slice = at;
    flipped = field == null || uniform < 0.5 ? -1 : (int) ((2 * uniform - 1) * field.width);
    flipPhase.set(1, 0);
    for (int spin = 0; spin < diagonals.length; spin++) {
      for (int i = 0; i < slices.sites; i++) {
        diagonals[spin].set(i, 0, greens[spin].get(i, i), greens[spin].getImaginary(i, i));
      }
    }
    if (field == null || flipped < 0) {
      return;
    }
    int i = field.site(flipped);
    Move move = field.negation(flipped, field.values[slice * field.width + flipped]);
    Scalar ratio = ratio(i, move);
    if (Math.min(ratios[0].abs(), ratios[1].abs()) < SINGULAR) {
      flipped = -1;
      return;
    }
    if (!slices.symmetry.conjugates()) {
      flipPhase.set(ratio).normalize();
    }
    for (int spin = 0; spin < diagonals.length; spin++) {
      Scalar a =
          alpha[spin]
              .set(ratios[spin])
              .invert()
              .multiply(move.factor(spin).re - 1, move.factor(spin).im);
      take(greens[spin], greens[spin], i);
      column.add(i, 0, -1);
      Columns.scale(column, 0, a.re, a.im);
      Columns.addProduct(diagonals[spin], 0, column, 0, row, 0);
    }
  }

  /**
   * The ratio of weights for a move, valid until the next call; leaves each spin's in {@link
   * #ratios}.
   */
  private Scalar ratio(int site, Move move) {
    Green.ratio(diagonals[0], site, move.up, ratios[0]);
    if (diagonals.length == 2) {
      Green.ratio(diagonals[1], site, move.down, ratios[1]);
    } else {
      slices.symmetry.downRatio(ratios[0], move.down, ratios[1]);
    }
    return number.set(ratios[0]).multiply(ratios[1]).multiply(move.bosonic);
  }

  private double realRatio(int site, Move move) {
    double up = Green.ratio(diagonals[0], site, move.up.re);
    return up
        * move.bosonic.re
        * (diagonals.length == 2
            ? Green.ratio(diagonals[1], site, move.down.re)
            : slices.symmetry.downRatio(up, move.down.re));
  }

  /**
   * Sets {@code weight} to the factor of this measurement, by which the chain's phase is
   * multiplied, and returns it.
   */
  Scalar weight(Scalar weight) {
    if (field == null) {
      return weight.set(1, 0);
    }
    double sum = 0;
    for (int k = 0; k < field.width; k++) {
      double value = field.values[slice * field.width + k];
      Move move = field.negation(k, k == flipped ? -value : value);
      sum +=
          slices.isComplex
              ? ratio(field.site(k), move).abs()
              : Math.abs(realRatio(field.site(k), move));
    }
    return weight.set(flipPhase).multiply(1 / (0.5 + 0.5 * sum / field.width));
  }

  /** G ← G + α (G − 1) e_i e_iᵀ G. */
  void apply(int spin, Matrix green) {
    if (field != null && flipped >= 0) {
      int i = field.site(flipped);
      take(green, green, i);
      column.add(i, 0, -1);
      addOuter(green, alpha[spin], 1);
    }
  }

  /**
   * The same at later τ, for a flip on slice 0 with g = G(0,0) before it. With F = G(τ,0) and K =
   * −G(0,τ): G(τ,τ) loses α F e_i e_iᵀ K, F gains α F e_i e_iᵀ g, and K gains α (g − 1) e_i e_iᵀ K.
   */
  void apply(int spin, Matrix origin, DisplacedGreen green) {
    if (field != null && flipped >= 0) {
      int i = field.site(flipped);
      take(green.forward, green.backward, i);
      addOuter(green.equal, alpha[spin], -1);
      take(green.forward, origin, i);
      addOuter(green.forward, alpha[spin], 1);
      take(origin, green.backward, i);
      column.add(i, 0, -1);
      addOuter(green.backward, alpha[spin], 1);
    }
  }

  /** Negates the chosen value in the field itself; a second call restores it. */
  void toggleField() {
    if (field != null && flipped >= 0) {
      field.values[slice * field.width + flipped] *= -1;
    }
  }

  private void take(Matrix columnSource, Matrix rowSource, int i) {
    column.copyColumn(0, columnSource, 0, i);
    row.transposeRow(0, rowSource, i);
  }

  private void addOuter(Matrix target, Scalar factor, int sign) {
    Columns.scale(row, 0, sign * factor.re, sign * factor.im);
    for (int j = 0; j < row.rows; j++) {
      Columns.add(target, j, row.get(j, 0), row.getImaginary(j, 0), column, 0);
    }
  }
}
