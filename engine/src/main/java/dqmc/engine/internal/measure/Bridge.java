package dqmc.engine.internal.measure;

import dqmc.engine.internal.field.Change;
import dqmc.engine.internal.field.Flips;
import dqmc.engine.internal.field.OnSiteField;
import dqmc.engine.internal.green.DisplacedGreen;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.BlockUpdate;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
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
 * 93, 033303. Where it can, a {@link SpikeSearch} picks the flips instead.
 */
final class Bridge {
  static final int NONE = -1;

  /** A flip onto a zero itself, to rounding, is left out. */
  private static final double SINGULAR = 1e-9;

  private final Slices slices;

  /** The first field of a slice that has such values, if only a constant diagonal precedes it. */
  private final @Nullable Flips flips;

  private final int stage;
  private final Change chosen;
  private final Change other;
  private final Scalar flipPhase = new Scalar();
  private final Matrix rows;
  private final Matrix columns;
  private final Matrix combined;
  private int time;

  /** The index of the negated value, or {@link #NONE}. */
  private int flipped;

  Bridge(Slices slices) {
    this.slices = slices;
    stage = slices.stages.get(0).parts().isEmpty() && slices.stages.size() > 1 ? 1 : 0;
    flips =
        slices.stages.get(stage).parts().stream()
            .filter(Flips.class::isInstance)
            .map(Flips.class::cast)
            .findFirst()
            .orElse(null);
    int rank = flips == null ? 0 : flips.rank();
    chosen = new Change(slices.determinants, rank);
    other = new Change(slices.determinants, rank);
    rows = new Matrix(slices.size, rank, slices.isComplex);
    columns = rows.copy();
    combined = rows.copy();
  }

  /** The better way to pick flips, where the fields allow it. */
  @Nullable SpikeSearch spikeSearch() {
    return flips instanceof OnSiteField field
            && !slices.isComplex
            && slices.model.layout().sectors() == 2
        ? new SpikeSearch(field, slices)
        : null;
  }

  /** The time of the values that are flipped on a slice. */
  int time(int slice) {
    return slices.stages.get(stage).time(slice);
  }

  /** Picks the flip from a uniform random number, given each computed G at this slice. */
  void choose(int slice, double uniform, Matrix[] greens) {
    flip(
        slice,
        flips == null || uniform < 0.5 ? NONE : (int) ((2 * uniform - 1) * flips.count()),
        greens);
  }

  /** Takes the flip of this value, or {@link #NONE}; tells whether one remains to be made. */
  boolean flip(int slice, int value, Matrix[] greens) {
    time = time(slice);
    flipped = value;
    flipPhase.set(1, 0);
    if (flips == null || flipped == NONE) {
      return false;
    }
    Scalar ratio = ratio(flips, flipped, greens, chosen);
    if (Math.min(chosen.blocks[0].ratio.abs(), chosen.blocks[chosen.blocks.length - 1].ratio.abs())
        < SINGULAR) {
      flipped = NONE;
    } else if (!slices.determinants.cancelPhases()) {
      flipPhase.set(ratio).normalize();
    }
    return flipped != NONE;
  }

  /** The ratio of weights for negating a value. Behind a diagonal D, the change is D⁻¹ΔD. */
  private Scalar ratio(Flips field, int k, Matrix[] greens, Change change) {
    field.negation(time, k, change);
    for (int sector = 0; sector < change.blocks.length; sector++) {
      BlockUpdate block = change.blocks[sector];
      for (int at = 0, n = block.size(); stage > 0 && at < n * n; at++) {
        double factor =
            slices.constant(sector, block.indices[at % n])
                / slices.constant(sector, block.indices[at / n]);
        block.delta.re[at] *= factor;
        block.delta.im[at] *= factor;
      }
      block.load(greens[sector]);
    }
    return change.ratio();
  }

  /**
   * Sets {@code weight} to the factor of this measurement, by which the chain's phase is
   * multiplied, and returns it. The flip must have been applied to these Green's functions.
   */
  Scalar weight(Matrix[] greens, Scalar weight) {
    if (flips == null) {
      return weight.set(1, 0);
    }
    toggleField();
    double sum = 0;
    for (int k = 0; k < flips.count(); k++) {
      sum += ratio(flips, k, greens, other).abs();
    }
    toggleField();
    return weight.set(flipPhase).multiply(1 / (0.5 + 0.5 * sum / flips.count()));
  }

  /**
   * Sets {@code weight} to the factor of a measurement whose flip a search has found, and returns
   * it.
   */
  Scalar weight(SpikeSearch search, Matrix[] greens, Scalar weight) {
    toggleField();
    double density = search.density(time, greens);
    toggleField();
    return weight.set(flipPhase).multiply(1 / density);
  }

  /** G ← G + (G − 1) P M PᵀG, with the M of a {@link BlockUpdate}. */
  void apply(int sector, Matrix green) {
    add(sector, green, 1, green, true, green);
  }

  /**
   * Applies a flip on slice 0 at a later τ, with g = G(0,0) before it. With F = G(τ,0) and K =
   * −G(0,τ): G(τ,τ) loses F P M PᵀK, F gains F P M Pᵀg, and K gains (g − 1) P M PᵀK.
   */
  void apply(int sector, Matrix origin, DisplacedGreen green) {
    add(sector, green.equal, -1, green.forward, false, green.backward);
    add(sector, green.forward, 1, green.forward, false, origin);
    add(sector, green.backward, 1, origin, true, green.backward);
  }

  /** Negates the chosen value in the field itself; a second call restores it. */
  void toggleField() {
    if (flips != null && flipped >= 0) {
      flips.negate(time, flipped);
    }
  }

  private void add(
      int sector, Matrix target, int sign, Matrix left, boolean lessIdentity, Matrix right) {
    BlockUpdate block = chosen.blocks[sector];
    if (flipped < 0 || block.size() == 0) {
      return;
    }
    for (int p = 0; p < block.size(); p++) {
      columns.copyColumn(p, left, 0, block.indices[p]);
      columns.add(block.indices[p], p, lessIdentity ? -1 : 0);
      rows.transposeRow(p, right, block.indices[p]);
      Columns.scale(rows, p, sign, 0);
    }
    for (int q = 0; q < block.size(); q++) {
      block.combine(columns, q, false, combined, q);
    }
    Gemm.addProduct(
        combined.view().columns(0, block.size()),
        rows.view().columns(0, block.size()).transposed(),
        target.view());
  }
}
