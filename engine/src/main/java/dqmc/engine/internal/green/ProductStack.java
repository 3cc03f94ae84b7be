package dqmc.engine.internal.green;

import dqmc.engine.internal.field.OnSiteField;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The partial products of one spin at the block boundaries: B(τ,0) up to the sweep's position and
 * B(β,τ) from there on. Each step of a sweep adds one behind it and drops one ahead.
 */
public final class ProductStack {
  /** The power to which the determinant of this stack enters the weight of one spin. */
  public final double power;

  private final int spin;

  private final int end;
  private final boolean hasOnlySiteMoves;
  private final SliceBlocks blocks;
  private final ProductAlgebra algebra;
  private final @Nullable Product[] right;
  private final @Nullable Product[] left;
  private final Product first;
  private final Product last;
  private final Deque<Product> unused = new ArrayDeque<>();

  /** A stack whose ends may be overwritten; {@link #rebuild} must follow if they are. */
  public ProductStack(Slices slices, SliceBlocks blocks, Matrix scratch, int spin, double power) {
    this(slices, blocks, scratch, spin, power, null);
  }

  /** With a {@code twin}, the stack shares the ends and the workspace of that one. */
  private ProductStack(
      Slices slices,
      SliceBlocks blocks,
      Matrix scratch,
      int spin,
      double power,
      @Nullable ProductStack twin) {
    this.power = power;
    this.spin = spin;
    this.blocks = blocks;
    Product[] ends =
        twin == null ? Product.ends(slices, spin) : new Product[] {twin.first, twin.last};
    first = ends[0];
    last = ends[1];
    algebra = twin == null ? new ProductAlgebra(slices, first, scratch) : twin.algebra;
    end = slices.count;
    hasOnlySiteMoves =
        power == 1
            && slices.model.layout().sectors() == 2
            && slices.fields.stream().allMatch(OnSiteField.class::isInstance);
    right = new Product[end + 1];
    left = new Product[end + 1];
  }

  /** One stack for each computed spin. At a finite temperature they share their workspace. */
  public static ProductStack[] of(Slices slices, SliceBlocks blocks, Matrix scratch) {
    ProductStack[] stacks = new ProductStack[slices.spins()];
    Arrays.setAll(
        stacks,
        spin ->
            new ProductStack(
                slices, blocks, scratch, spin, 1, slices.ensemble.isCyclic() ? stacks[0] : null));
    return stacks;
  }

  /** Recomputes everything from the fields, for a sweep that stands at this boundary. */
  public void rebuild(int position) {
    for (int slice = 0; slice <= end; slice++) {
      drop(slice, 1);
      drop(slice, -1);
    }
    for (int from = 0; from < position; from = blocks.next(from, 1)) {
      extend(from, blocks.next(from, 1));
    }
    for (int from = end; from > position; from = blocks.next(from, -1)) {
      extend(from, blocks.next(from, -1));
    }
  }

  /** Computes the product that grows from {@code from} toward {@code to}, and keeps it there. */
  public void extend(int from, int to) {
    int direction = Integer.signum(to - from);
    drop(to, direction);
    Product target = take();
    algebra.extend(product(from, direction), from, to, spin, blocks.isOrthonormal(), target);
    (direction > 0 ? right : left)[to] = target;
  }

  /** Forgets the product at a boundary that grew in this direction. */
  public void drop(int slice, int direction) {
    @Nullable Product[] products = direction > 0 ? right : left;
    Product product = products[slice];
    if (product != null) {
      unused.push(product);
      products[slice] = null;
    }
  }

  /** Sets {@code green} to G at a boundary; returns the determinant, valid until the next call. */
  public LogDeterminant equalTime(int slice, Matrix green) {
    algebra.equalTime(product(slice, 1), product(slice, -1), green);
    return algebra.determinant;
  }

  /** A new Green's function for this stack: in factors, where the fields allow and that pays. */
  public SiteGreen newGreen(Matrix scratch) {
    int electrons = first.basis.columns;
    return hasOnlySiteMoves
            && electrons > 0
            && 2 * electrons <= scratch.rows
            && scratch.rows > Green.WHOLE_WINDOW
        ? new ThinGreen(scratch, electrons)
        : new Green(scratch);
  }

  /** Makes {@code green} the matrix that {@link #equalTime} has just given, and may take that. */
  public void adopt(int slice, Matrix fresh, SiteGreen green) {
    if (green instanceof ThinGreen thin) {
      algebra.factor(product(slice, -1), thin);
    } else {
      green.matrix().swap(fresh);
    }
  }

  public void displaced(int slice, DisplacedGreen green) {
    algebra.displaced(product(slice, 1), product(slice, -1), green);
  }

  /** ln |det| of the present fields. It keeps the stack, and overwrites {@code work}. */
  public double logDeterminant(Matrix work) {
    Product running = take();
    for (int from = 0; from < end; from = blocks.next(from, 1)) {
      algebra.extend(
          from == 0 ? product(0, 1) : running,
          from,
          blocks.next(from, 1),
          spin,
          blocks.isOrthonormal(),
          running);
    }
    algebra.equalTime(running, product(end, -1), work);
    unused.push(running);
    return algebra.determinant.logMagnitude();
  }

  /** Extends a walker's B(τ,0) upward, and sets {@code green} to its G with this B(β,τ). */
  public void continueWith(Product walker, int from, int to, Matrix green) {
    algebra.extend(walker, from, to, spin, blocks.isOrthonormal(), walker);
    algebra.equalTime(walker, product(to, -1), green);
  }

  /** The product at a boundary that grew in this direction. */
  public Product product(int slice, int direction) {
    if (slice == (direction > 0 ? 0 : end)) {
      return direction > 0 ? first : last;
    }
    return Objects.requireNonNull((direction > 0 ? right : left)[slice]);
  }

  /** Allocates only when the number of blocks passes its earlier maximum. */
  private Product take() {
    return unused.isEmpty() ? first.blank() : unused.pop();
  }
}
