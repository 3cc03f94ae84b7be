package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.linalg.SmallDeterminant;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * ⟨A(τ) B(0)⟩ by Wick's theorem. The sum over all pairings of a product is, for each spin, the
 * determinant of the contractions of its creators with its annihilators. Which element goes where,
 * and the sign, are worked out once.
 */
final class WickExpansion {
  private enum Source {
    LATER,
    ORIGIN,
    HOLE,
    PARTICLE
  }

  /** A creator's contraction with an annihilator, less δ where the annihilator stands first. */
  private record Element(Source source, int creator, int annihilator, double delta) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Minor(int spin, int order, Element[] elements) {}

  private record Product(double re, double im, Minor up, Minor down) {}

  private final List<Product> products = new ArrayList<>();
  private final SmallDeterminant work;
  private final Scalar element = new Scalar();
  private final Scalar term = new Scalar();
  private final Scalar sum = new Scalar();

  WickExpansion(SmallDeterminant work) {
    this.work = work;
  }

  /** Adds {@code weight} ⟨later(τ) earlier(0)⟩ to the value. */
  public void include(double weight, Operator later, Operator earlier) {
    Operator.checkSize(products.size() + (long) later.terms().size() * earlier.terms().size());
    for (Operator.Term a : later.terms()) {
      for (Operator.Term b : earlier.terms()) {
        if (a.change(Spin.UP) + b.change(Spin.UP) == 0
            && a.change(Spin.DOWN) + b.change(Spin.DOWN) == 0) {
          List<Operator.Factor> factors =
              Stream.concat(a.factors().stream(), b.factors().stream()).toList();
          List<Integer> paired = new ArrayList<>();
          Minor up = minor(factors, a.factors().size(), Spin.UP, paired);
          Minor down = minor(factors, a.factors().size(), Spin.DOWN, paired);
          term.set(a.coefficient(), a.imaginary())
              .multiply(b.coefficient(), b.imaginary())
              .multiply(weight * parity(paired));
          products.add(new Product(term.re, term.im, up, down));
        }
      }
    }
  }

  /** Also appends the positions in the order c† c c† c …, which is the determinant's diagonal. */
  private static Minor minor(
      List<Operator.Factor> factors, int laterCount, Spin spin, List<Integer> paired) {
    int[] creators = positions(factors, spin, true);
    int[] annihilators = positions(factors, spin, false);
    List<Element> elements = new ArrayList<>();
    for (int k = 0; k < creators.length; k++) {
      int creator = creators[k];
      paired.add(creator);
      paired.add(annihilators[k]);
      for (int annihilator : annihilators) {
        int i = factors.get(creator).site();
        int j = factors.get(annihilator).site();
        Source source =
            creator < laterCount
                ? (annihilator < laterCount ? Source.LATER : Source.HOLE)
                : (annihilator < laterCount ? Source.PARTICLE : Source.ORIGIN);
        elements.add(new Element(source, i, j, i == j && annihilator < creator ? 1 : 0));
      }
    }
    return new Minor(spin.index(), creators.length, elements.toArray(Element[]::new));
  }

  private static int[] positions(List<Operator.Factor> factors, Spin spin, boolean creates) {
    return IntStream.range(0, factors.size())
        .filter(p -> factors.get(p).spin() == spin && factors.get(p).creates() == creates)
        .toArray();
  }

  private static int parity(List<Integer> permutation) {
    int sign = 1;
    for (int a = 0; a < permutation.size(); a++) {
      for (int b = 0; b < a; b++) {
        sign = permutation.get(b) > permutation.get(a) ? -sign : sign;
      }
    }
    return sign;
  }

  /** Valid until the next call. */
  public Scalar evaluate(Contractions contractions) {
    sum.set(0, 0);
    for (int p = 0; p < products.size(); p++) {
      Product product = products.get(p);
      term.set(product.re, product.im);
      multiplyTerm(product.up, contractions);
      multiplyTerm(product.down, contractions);
      sum.add(term);
    }
    return sum;
  }

  private void multiplyTerm(Minor minor, Contractions c) {
    if (minor.order == 1) {
      term.multiply(contraction(minor.elements[0], minor.spin, c));
      return;
    }
    for (int k = 0; k < minor.elements.length; k++) {
      work.set(k, contraction(minor.elements[k], minor.spin, c));
    }
    work.multiplyInto(term, minor.order);
  }

  private Scalar contraction(Element e, int spin, Contractions c) {
    return switch (e.source) {
      case LATER -> c.later.hop(spin, e.creator, e.annihilator).add(-e.delta, 0);
      case ORIGIN -> c.origin.hop(spin, e.creator, e.annihilator).add(-e.delta, 0);
      case HOLE -> c.hole[spin].get(e.annihilator, e.creator, element);
      case PARTICLE -> c.particle[spin].get(e.creator, e.annihilator, element).multiply(-1);
    };
  }
}
