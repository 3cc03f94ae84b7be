package dqmc.engine.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.commons.math3.complex.Complex;

/** A normal-ordered operator. It grows while it is built, and is only read afterward. */
public final class Polynomial {
  /** Relative to the largest coefficient, what sums that cancel may leave behind. */
  static final double NOISE = 1e-12;

  private final Map<Monomial, Complex> terms = new LinkedHashMap<>();
  private double scale;

  /** The sum of the hops and their conjugates. */
  public static Polynomial of(List<Hop> hops) {
    Polynomial sum = new Polynomial();
    for (Hop hop : hops) {
      sum.add(Monomial.of(hop.from(), hop.to()), hop.element());
      sum.add(Monomial.of(hop.to(), hop.from()), hop.element().conjugate());
    }
    return sum;
  }

  /** The electrons of all flavors on a site. */
  public static Polynomial charge(int site, int flavors) {
    Polynomial sum = new Polynomial();
    for (int flavor = 0; flavor < flavors; flavor++) {
      sum.addLevel(Mode.of(site, flavor), 1);
    }
    return sum;
  }

  /** n↑ − n↓. */
  public static Polynomial moment(int site) {
    return new Polynomial().addLevel(Mode.of(site, 0), 1).addLevel(Mode.of(site, 1), -1);
  }

  /** Σ_a (element · c†_from,a c_to,a + H.c.), between two sites. */
  public static Polynomial hop(int from, int to, Complex element, int flavors) {
    List<Hop> hops = new ArrayList<>();
    for (int flavor = 0; flavor < flavors; flavor++) {
      hops.add(new Hop(Mode.of(from, flavor), Mode.of(to, flavor), element));
    }
    return of(hops);
  }

  public Polynomial addLevel(int mode, double energy) {
    return add(Monomial.of(mode, mode), new Complex(energy));
  }

  public Polynomial add(Monomial monomial, Complex coefficient) {
    scale = Math.max(scale, size(coefficient));
    terms.merge(monomial, coefficient, Complex::add);
    return this;
  }

  public Polynomial add(double factor, Polynomial other) {
    other.terms.forEach(
        (monomial, coefficient) ->
            add(monomial, factor == 1 ? coefficient : coefficient.multiply(factor)));
    return this;
  }

  /** Adds factor · left · right. */
  public Polynomial addProduct(Complex factor, Polynomial left, Polynomial right) {
    left.terms.forEach(
        (a, first) ->
            right.terms.forEach(
                (b, second) -> {
                  int[] head = a.factors();
                  int[] tail = b.factors();
                  int[] both = Arrays.copyOf(head, head.length + tail.length);
                  System.arraycopy(tail, 0, both, head.length, tail.length);
                  addProduct(factor.multiply(first).multiply(second), both);
                }));
    return this;
  }

  /** Adds a product in any order, coded like {@link Monomial#factors}. The array is overwritten. */
  public void addProduct(Complex coefficient, int[] factors) {
    int sign = 1;
    for (int i = 1; i < factors.length; i++) {
      for (int j = i; j > 0 && factors[j - 1] / 2 > factors[j] / 2; j--, sign = -sign) {
        int moved = factors[j];
        factors[j] = factors[j - 1];
        factors[j - 1] = moved;
      }
    }
    for (int i = 1; i < factors.length; i++) {
      if (factors[i] == factors[i - 1]) {
        return;
      }
    }
    reduce(coefficient.multiply(sign), factors, 0, new int[0], new int[0]);
  }

  /** Orders the factors mode by mode. Those of one mode equal c†, c, c†c or 1 − c†c. */
  private void reduce(
      Complex coefficient, int[] factors, int first, int[] creators, int[] annihilators) {
    if (first == factors.length) {
      add(new Monomial(creators, annihilators), coefficient);
      return;
    }
    int mode = factors[first] / 2;
    int end = first;
    while (end < factors.length && factors[end] / 2 == mode) {
      end++;
    }
    if ((end - first) % 2 == 1) {
      // It passes the annihilators on its way to the middle.
      Complex signed = coefficient.multiply(annihilators.length % 2 == 0 ? 1 : -1);
      boolean creates = factors[first] % 2 == 1;
      reduce(
          signed,
          factors,
          end,
          creates ? with(creators, mode) : creators,
          creates ? annihilators : with(annihilators, mode));
      return;
    }
    boolean countsHoles = factors[first] % 2 == 0;
    if (countsHoles) {
      reduce(coefficient, factors, end, creators, annihilators);
    }
    reduce(
        countsHoles ? coefficient.negate() : coefficient,
        factors,
        end,
        with(creators, mode),
        with(annihilators, mode));
  }

  private static int[] with(int[] modes, int last) {
    int[] longer = Arrays.copyOf(modes, modes.length + 1);
    longer[modes.length] = last;
    return longer;
  }

  public Complex get(Monomial monomial) {
    return terms.getOrDefault(monomial, Complex.ZERO);
  }

  public void forEach(BiConsumer<Monomial, Complex> action) {
    terms.forEach(action);
  }

  public Map<Monomial, Complex> terms() {
    return Collections.unmodifiableMap(terms);
  }

  /** The terms that pass a test, without the parts of coefficients that are only rounding. */
  public Polynomial only(Predicate<Monomial> test) {
    Polynomial kept = new Polynomial();
    terms.forEach(
        (monomial, z) -> {
          double re = cleaned(z.getReal());
          double im = cleaned(z.getImaginary());
          if ((re != 0 || im != 0) && test.test(monomial)) {
            kept.add(
                monomial, re == z.getReal() && im == z.getImaginary() ? z : new Complex(re, im));
          }
        });
    return kept;
  }

  private double cleaned(double part) {
    return Math.abs(part) > NOISE / 100 * scale ? part : 0;
  }

  public boolean has(Predicate<Monomial> test) {
    for (Monomial monomial : terms.keySet()) {
      if (test.test(monomial)) {
        return true;
      }
    }
    return false;
  }

  public boolean isEmpty() {
    return terms.isEmpty();
  }

  /** Whether it has a real matrix, or with {@code imaginary} a purely imaginary one. */
  public boolean isReal(boolean imaginary) {
    for (Complex z : terms.values()) {
      if ((imaginary ? z.getReal() : z.getImaginary()) != 0) {
        return false;
      }
    }
    return true;
  }

  /** Whether two numbers differ by no more than the rounding of these coefficients. */
  boolean isClose(Complex a, Complex b) {
    return Math.abs(a.getReal() - b.getReal()) + Math.abs(a.getImaginary() - b.getImaginary())
        <= NOISE * scale;
  }

  /** A term that has another coefficient in the other polynomial. */
  Optional<Monomial> difference(Polynomial other) {
    for (Polynomial side : List.of(this, other)) {
      for (Monomial monomial : side.terms.keySet()) {
        if (!isClose(get(monomial), other.get(monomial))) {
          return Optional.of(monomial);
        }
      }
    }
    return Optional.empty();
  }

  /** A term whose conjugate lacks the conjugate coefficient. */
  Optional<Monomial> breachOfHermiticity() {
    for (Map.Entry<Monomial, Complex> term : terms.entrySet()) {
      if (!isClose(term.getValue().conjugate(), get(term.getKey().adjoint()))) {
        return Optional.of(term.getKey());
      }
    }
    return Optional.empty();
  }

  /** Ascending, and each once. */
  public List<Integer> modes() {
    List<Integer> modes = new ArrayList<>();
    for (Monomial monomial : terms.keySet()) {
      for (int factor : monomial.factors()) {
        int at = Collections.binarySearch(modes, factor / 2);
        if (at < 0) {
          modes.add(-at - 1, factor / 2);
        }
      }
    }
    return modes;
  }

  /** Of a one-body operator. */
  public double trace() {
    double sum = 0;
    for (Map.Entry<Monomial, Complex> term : terms.entrySet()) {
      sum += term.getKey().isDiagonal() ? term.getValue().getReal() : 0;
    }
    return sum;
  }

  private static double size(Complex z) {
    return Math.abs(z.getReal()) + Math.abs(z.getImaginary());
  }
}
