package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.internal.term.Polynomial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An operator of up to two bodies in the normal order of one configuration: A = ⟨A⟩ + :F: + :V:,
 * with Fock's one-body F. Then ⟨A B⟩ = ⟨A⟩⟨B⟩ + ⟨:F: :F′:⟩ + ⟨:V: :V′:⟩, in which every contraction
 * leads from one operator to the other.
 */
final class NormalOrder {
  /** c†_from c_to between two {@link Mode}s. */
  record Step(int from, int to) {}

  /** z c†_a c†_b c_d c_c. */
  record Pair(int a, int b, int c, int d, double re, double im) {}

  /** The terms of F. */
  final List<Step> steps;

  /** The pairs of one-body operators whose products make up the interaction. */
  final List<Pair> pairs = new ArrayList<>();

  /** The bare coefficient of each step. */
  final Matrix bare;

  /** ⟨A⟩, as of the last {@link #expand}. */
  final Scalar mean = new Scalar();

  /** A coefficient of F gains z times the average of another step. */
  private record Gain(int step, int other, double re, double im) {}

  private final List<Gain> gains = new ArrayList<>();
  private final Matrix averages;
  private final Scalar term = new Scalar();
  private double constant;

  NormalOrder(Polynomial operator, ModeLayout layout, boolean isComplex) {
    Map<Step, Integer> numbers = new LinkedHashMap<>();
    Map<Integer, Scalar> coefficients = new LinkedHashMap<>();
    operator.forEach(
        (monomial, z) -> {
          int[] f = monomial.factors();
          if (f.length == 0) {
            constant += z.getReal();
          } else if (f.length == 2) {
            coefficients.put(
                number(numbers, f[0] / 2, f[1] / 2),
                new Scalar().set(z.getReal(), z.getImaginary()));
          } else {
            Pair pair =
                new Pair(f[0] / 2, f[1] / 2, f[3] / 2, f[2] / 2, z.getReal(), z.getImaginary());
            pairs.add(pair);
            contract(numbers, layout, pair, pair.c, pair.d, 1);
            contract(numbers, layout, pair, pair.d, pair.c, -1);
          }
        });
    steps = List.copyOf(numbers.keySet());
    bare = new Matrix(steps.size(), 1, isComplex);
    coefficients.forEach((step, z) -> bare.set(step, 0, z.re, z.im));
    averages = bare.copy();
  }

  private static int number(Map<Step, Integer> numbers, int from, int to) {
    return numbers.computeIfAbsent(new Step(from, to), step -> numbers.size());
  }

  private void contract(
      Map<Step, Integer> numbers, ModeLayout layout, Pair pair, int ofA, int ofB, int sign) {
    if (layout.sector(pair.a) == layout.sector(ofA)
        && layout.sector(pair.b) == layout.sector(ofB)) {
      int first = number(numbers, pair.a, ofA);
      int second = number(numbers, pair.b, ofB);
      gains.add(new Gain(first, second, sign * pair.re, sign * pair.im));
      gains.add(new Gain(second, first, sign * pair.re, sign * pair.im));
    }
  }

  /** The index of a mode's spin in {@link Contractions}. */
  static int spin(int mode) {
    return Math.min(Mode.flavor(mode), 1);
  }

  /**
   * Sets {@link #mean}, and one row of {@code fock} to F.
   *
   * @param sites where each site of the operator lies
   * @param coefficients its row holds those that stand for {@link #bare}
   */
  void expand(Contractions.EqualTime now, int[] sites, Matrix coefficients, Matrix fock, int row) {
    mean.set(constant, 0);
    for (int k = 0; k < steps.size(); k++) {
      Step step = steps.get(k);
      Scalar average =
          now.hop(
              spin(step.from),
              sites[Mode.site(step.from)],
              spin(step.to),
              sites[Mode.site(step.to)]);
      averages.set(k, 0, average.re, average.im);
      coefficients.get(row, k, term);
      fock.set(row, k, term.re, term.im);
      mean.add(term.multiply(average));
    }
    for (int k = 0; k < gains.size(); k++) {
      Gain gain = gains.get(k);
      averages.get(gain.other, 0, term).multiply(gain.re, gain.im);
      fock.add(row, gain.step, term.re, term.im);
      mean.add(
          term.multiply(averages.get(gain.step, 0) / 2, averages.getImaginary(gain.step, 0) / 2));
    }
  }
}
