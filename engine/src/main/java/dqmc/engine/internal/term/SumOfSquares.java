package dqmc.engine.internal.term;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.ToIntFunction;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Rewrites a two-body operator, up to one-body terms, as products of densities and squares. The
 * terms on each set of sites are a quadratic form in Hermitian one-body operators, which is
 * diagonalized. Where the terms allow it, those operators treat all flavors alike, and otherwise
 * they at least keep the spin.
 */
final class SumOfSquares {
  final List<DensityProduct> densities = new ArrayList<>();
  final List<Square> squares = new ArrayList<>();

  /** Whether all terms treat the flavors alike. */
  boolean isIsotropic = true;

  private final int flavors;

  /** c†_from c_to. As a Hermitian basis, from > to stands for the current i c†_to c_from + H.c. */
  private record Step(int from, int to) {
    boolean isDensity() {
      return from == to;
    }

    int keepsSpin() {
      return Mode.flavor(from) == Mode.flavor(to) ? 1 : 0;
    }

    int keepsSite() {
      return Mode.site(from) == Mode.site(to) ? 1 : 0;
    }

    /** Its coefficients in the Hermitian basis. */
    Map<Step, Complex> parts() {
      if (isDensity()) {
        return Map.of(this, Complex.ONE);
      }
      Map<Step, Complex> parts = new LinkedHashMap<>();
      parts.put(new Step(Math.min(from, to), Math.max(from, to)), new Complex(0.5));
      parts.put(
          new Step(Math.max(from, to), Math.min(from, to)), new Complex(0, from < to ? -0.5 : 0.5));
      return parts;
    }
  }

  private record Product(Complex weight, Step left, Step right) {}

  SumOfSquares(Polynomial twoBody, int flavors) {
    this.flavors = flavors;
    Map<List<Integer>, Map<Monomial, Complex>> clusters = new LinkedHashMap<>();
    twoBody.forEach(
        (monomial, z) -> {
          List<Integer> sites = monomial.sites();
          clusters
              .computeIfAbsent(sites, none -> new LinkedHashMap<>())
              .put(monomial.onSites(sites::indexOf), z);
        });
    // With their sites numbered from 0, most clusters of a lattice are the same.
    Map<Map<Monomial, Complex>, SumOfSquares> known = new HashMap<>();
    clusters.forEach(
        (sites, terms) ->
            place(
                known.computeIfAbsent(terms, cluster -> new SumOfSquares(flavors, cluster)),
                sites));
  }

  private SumOfSquares(int flavors, Map<Monomial, Complex> terms) {
    this.flavors = flavors;
    Polynomial cluster = new Polynomial();
    terms.forEach(cluster::add);
    rewrite(cluster);
  }

  private void place(SumOfSquares cluster, List<Integer> sites) {
    isIsotropic &= cluster.isIsotropic;
    for (DensityProduct p : cluster.densities) {
      int site = sites.get(p.site());
      int partner = sites.get(p.partner());
      densities.add(new DensityProduct(site, p.isSpin(), partner, p.partnerIsSpin(), p.strength()));
    }
    for (Square square : cluster.squares) {
      Polynomial root = new Polynomial();
      square.root().forEach((monomial, z) -> root.add(monomial.onSites(sites::get), z));
      squares.add(new Square(square.strength(), root));
    }
  }

  private void rewrite(Polynomial cluster) {
    boolean isSinglet = flavors == 1 || breachOfFlavorSymmetry(cluster, flavors).isEmpty();
    isIsotropic &= isSinglet;
    List<Product> products = flavors > 1 && isSinglet ? singlets(cluster) : pairings(cluster);
    Map<DensityProduct, Double> strengths = new LinkedHashMap<>();
    Map<Step, Map<Step, Double>> form = new LinkedHashMap<>();
    for (Product product : products) {
      if (product.left.isDensity() && product.right.isDensity()) {
        addDensities(product, isSinglet, strengths);
        continue;
      }
      for (Map.Entry<Step, Complex> a : product.left.parts().entrySet()) {
        for (Map.Entry<Step, Complex> b : product.right.parts().entrySet()) {
          double half = product.weight.multiply(a.getValue()).multiply(b.getValue()).getReal() / 2;
          form.computeIfAbsent(a.getKey(), row -> new LinkedHashMap<>())
              .merge(b.getKey(), half, Double::sum);
          form.computeIfAbsent(b.getKey(), row -> new LinkedHashMap<>())
              .merge(a.getKey(), half, Double::sum);
        }
      }
    }
    DoublePredicate isNoise = value -> cluster.isClose(new Complex(value), Complex.ZERO);
    strengths.forEach(
        (kind, strength) -> {
          if (!isNoise.test(strength)) {
            densities.add(
                new DensityProduct(
                    kind.site(), kind.isSpin(), kind.partner(), kind.partnerIsSpin(), strength));
          }
        });
    form.values().forEach(row -> row.values().removeIf(isNoise::test));
    while (!form.isEmpty()) {
      diagonalizeNext(form, isSinglet ? flavors : 1, isNoise);
    }
  }

  /** A density of one spin is half the charge, plus or minus half the spin. */
  private static void addDensities(
      Product product, boolean isSinglet, Map<DensityProduct, Double> strengths) {
    int a = Math.min(product.left.from, product.right.from);
    int b = Math.max(product.left.from, product.right.from);
    for (int kind = 0; kind < (isSinglet ? 1 : 4); kind++) {
      int downSpins = kind / 2 * Mode.flavor(a) + kind % 2 * Mode.flavor(b);
      strengths.merge(
          new DensityProduct(Mode.site(a), kind / 2 == 1, Mode.site(b), kind % 2 == 1, 0),
          product.weight.getReal() * (isSinglet ? 1 : downSpins % 2 == 0 ? 0.25 : -0.25),
          Double::sum);
    }
  }

  /** Takes one connected block out of the form. By itself, it cannot mix with a degenerate one. */
  private void diagonalizeNext(
      Map<Step, Map<Step, Double>> form, int copies, DoublePredicate isNoise) {
    List<Step> basis = new ArrayList<>(List.of(form.keySet().iterator().next()));
    List<Map<Step, Double>> rows = new ArrayList<>();
    while (rows.size() < basis.size()) {
      Map<Step, Double> row = Objects.requireNonNull(form.remove(basis.get(rows.size())));
      rows.add(row);
      row.keySet().stream().filter(step -> !basis.contains(step)).forEach(basis::add);
    }
    RealMatrix block = MatrixUtils.createRealMatrix(basis.size(), basis.size());
    for (int a = 0; a < basis.size(); a++) {
      for (int b = 0; b <= a; b++) {
        block.setEntry(a, b, rows.get(a).getOrDefault(basis.get(b), 0.0));
        block.setEntry(b, a, block.getEntry(a, b));
      }
    }
    // In plain Java, so that a stored field means the same on every machine.
    EigenDecomposition eigen = new EigenDecomposition(block);
    for (int k = 0; k < basis.size(); k++) {
      if (!isNoise.test(eigen.getRealEigenvalue(k))) {
        double largest = eigen.getEigenvector(k).getLInfNorm();
        squares.add(
            new Square(
                eigen.getRealEigenvalue(k) * largest * largest,
                root(basis, eigen.getEigenvector(k).mapDivide(largest).toArray(), copies)));
      }
    }
  }

  private static Polynomial root(List<Step> basis, double[] weights, int copies) {
    List<Hop> hops = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      Step step = basis.get(k);
      Complex unit =
          step.isDensity()
              ? new Complex(0.5)
              : step.from < step.to ? Complex.ONE : Complex.I.negate();
      for (int flavor = 0; flavor < copies; flavor++) {
        hops.add(new Hop(step.from + flavor, step.to + flavor, unit.multiply(weights[k])));
      }
    }
    return Polynomial.of(hops).only(monomial -> true);
  }

  /** Each term pairs its operators in one of two ways. */
  private static List<Product> pairings(Polynomial cluster) {
    int spinWeight = cluster.has(Monomial::flipsSpin) ? 1 : 9;
    ToIntFunction<Product> merit =
        product ->
            spinWeight * (product.left.keepsSpin() + product.right.keepsSpin())
                + 3 * (product.left.keepsSite() + product.right.keepsSite());
    List<Product> products = new ArrayList<>();
    cluster.forEach(
        (monomial, z) -> {
          Product straight = pairing(monomial, z, 0);
          Product crossed = pairing(monomial, z, 1);
          products.add(merit.applyAsInt(crossed) > merit.applyAsInt(straight) ? crossed : straight);
        });
    return products;
  }

  private static Product pairing(Monomial monomial, Complex z, int crossing) {
    return new Product(
        crossing == 0 ? z : z.negate(),
        new Step(monomial.creators[0], monomial.annihilators[crossing]),
        new Step(monomial.creators[1], monomial.annihilators[1 - crossing]));
  }

  /** An SU(N) symmetric term is a form in the Σ_a c†_ia c_ja, which its flavors 0 and 1 reveal. */
  private static List<Product> singlets(Polynomial twoBody) {
    List<Product> products = new ArrayList<>();
    twoBody.forEach(
        (monomial, z) -> {
          for (int crossing = 0; crossing < 2; crossing++) {
            Product product = pairing(monomial, z.divide(2), crossing);
            if (product.left.keepsSpin() + product.right.keepsSpin() == 2
                && Mode.flavor(product.left.from) + Mode.flavor(product.right.from) == 1) {
              products.add(
                  new Product(
                      product.weight, ofFirstFlavor(product.left), ofFirstFlavor(product.right)));
            }
          }
        });
    return products;
  }

  private static Step ofFirstFlavor(Step step) {
    return new Step(step.from - Mode.flavor(step.from), step.to - Mode.flavor(step.to));
  }

  /** A one- or two-body term by which an operator fails to be SU(N) symmetric, for N ≥ 2. */
  static Optional<Monomial> breachOfFlavorSymmetry(Polynomial operator, int flavors) {
    Polynomial symmetric = new Polynomial().add(Monomial.ONE, operator.get(Monomial.ONE));
    operator
        .only(
            monomial ->
                monomial.bodies() == 1 && monomial.modes().allMatch(mode -> Mode.flavor(mode) == 0))
        .forEach(
            (monomial, z) -> {
              for (int a = 0; a < flavors; a++) {
                symmetric.add(
                    Monomial.of(monomial.creators[0] + a, monomial.annihilators[0] + a), z);
              }
            });
    for (Product p : singlets(operator.only(monomial -> monomial.bodies() == 2))) {
      for (int a = 0; a < flavors; a++) {
        for (int b = 0; b < flavors; b++) {
          symmetric.addProduct(
              p.weight,
              new int[] {
                2 * (p.left.from + a) + 1,
                2 * (p.right.from + b) + 1,
                2 * (p.right.to + b),
                2 * (p.left.to + a)
              });
        }
      }
    }
    return operator.difference(symmetric);
  }
}
