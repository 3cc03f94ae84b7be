package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.SmallDeterminant;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.model.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The {@link WickExpansion} of an operator at equal times, as products of columns. Each row of
 * those holds another placement of the operator, so the work runs in vectors. Determinants are
 * expanded by their first rows, and share their minors.
 */
final class WickProgram {
  /** The columns that every program starts with. */
  static final int ONE = 0;

  static final int RESULT = 1;
  private static final int TEMPORARY = 2;

  /** The minors of a determinant double with each order, so longer products are refused. */
  private static final int HIGHEST_ORDER = 8;

  /** A column that the caller fills with a contraction. */
  record Input(WickExpansion.Element element, int column) {}

  /** The target gains (re + i im) times the product of two columns. */
  private record Step(int target, int left, int right, double re, double im) {}

  final List<Input> inputs = new ArrayList<>();

  private final List<Step> steps = new ArrayList<>();
  private final Map<List<WickExpansion.Element>, Integer> minors = new HashMap<>();
  private int columns = TEMPORARY + 1;

  WickProgram(Operator operator, ModeLayout layout) {
    WickExpansion expansion = new WickExpansion(new SmallDeterminant(0, false), layout);
    expansion.include(1, operator, Operator.ONE);
    for (WickExpansion.Product product : expansion.products) {
      int left = ONE;
      int right = ONE;
      for (WickExpansion.Minor minor : product.minors()) {
        if (left != ONE) {
          steps.add(new Step(columns, left, right, 1, 0));
          right = columns++;
        }
        left = right;
        right = minor(List.of(minor.elements()), minor.order());
      }
      steps.add(new Step(RESULT, left, right, product.re(), product.im()));
    }
  }

  private int minor(List<WickExpansion.Element> elements, int order) {
    if (order > HIGHEST_ORDER) {
      throw new IllegalArgumentException(
          "a map takes products of up to %d electrons of one spin, not %d; use snapshots"
              .formatted(HIGHEST_ORDER, order));
    }
    Integer known = minors.get(elements);
    if (known != null) {
      return known;
    }
    int column = columns++;
    minors.put(elements, column);
    if (order == 1) {
      inputs.add(new Input(elements.get(0), column));
    }
    for (int k = 0; order > 1 && k < order; k++) {
      int struck = k;
      List<WickExpansion.Element> rest =
          IntStream.range(order, order * order)
              .filter(at -> at % order != struck)
              .mapToObj(elements::get)
              .toList();
      steps.add(
          new Step(
              column,
              minor(List.of(elements.get(k)), 1),
              minor(rest, order - 1),
              k % 2 == 0 ? 1 : -1,
              0));
    }
    return column;
  }

  int columns() {
    return columns;
  }

  int steps() {
    return steps.size();
  }

  /** Sets the {@link #RESULT}, in a matrix that is zero but for {@link #ONE} and the inputs. */
  void run(Matrix work) {
    for (int s = 0; s < steps.size(); s++) {
      Step step = steps.get(s);
      if (step.left == ONE) {
        Columns.add(work, step.target, step.re, step.im, work, step.right);
      } else if (step.re == 1 && step.im == 0) {
        Columns.addProduct(work, step.target, work, step.left, work, step.right);
      } else {
        Columns.multiply(work, TEMPORARY, work, step.left, work, step.right);
        Columns.add(work, step.target, step.re, step.im, work, TEMPORARY);
      }
    }
  }
}
