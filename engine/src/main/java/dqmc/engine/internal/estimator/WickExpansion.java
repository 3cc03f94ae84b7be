package dqmc.engine.internal.estimator;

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

  private record Minor(int spin, int order, List<Element> elements) {}

  private record Product(double coefficient, Minor up, Minor down) {}

  private final List<Product> products = new ArrayList<>();
  private final double[] work = new double[Operator.MAX_FACTORS * Operator.MAX_FACTORS];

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
          products.add(
              new Product(weight * a.coefficient() * b.coefficient() * parity(paired), up, down));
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
    return new Minor(spin.index(), creators.length, elements);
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

  public double evaluate(Contractions contractions) {
    double sum = 0;
    for (int p = 0; p < products.size(); p++) {
      Product product = products.get(p);
      sum +=
          product.coefficient
              * determinant(product.up, contractions)
              * determinant(product.down, contractions);
    }
    return sum;
  }

  private double determinant(Minor minor, Contractions c) {
    int spin = minor.spin;
    for (int k = 0; k < minor.elements.size(); k++) {
      Element e = minor.elements.get(k);
      work[k] =
          switch (e.source) {
            case LATER -> c.later.hop(spin, e.creator, e.annihilator) - e.delta;
            case ORIGIN -> c.origin.hop(spin, e.creator, e.annihilator) - e.delta;
            case HOLE -> c.hole[spin].get(e.annihilator, e.creator);
            case PARTICLE -> -c.particle[spin].get(e.creator, e.annihilator);
          };
    }
    return SmallDeterminant.of(work, minor.order);
  }
}
