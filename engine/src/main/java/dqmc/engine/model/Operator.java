package dqmc.engine.model;

import dqmc.engine.internal.term.Phases;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Offset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/** A polynomial in fermion operators. */
public record Operator(List<Term> terms) {
  public static final int MAX_FACTORS = 32;
  public static final int MAX_TERMS = 1_000_000;

  public static final Operator ZERO = new Operator(List.of());
  public static final Operator ONE = new Operator(List.of(new Term(1, List.of())));

  /** c† or c. */
  public record Factor(int site, Spin spin, boolean creates) {
    public Factor {
      if (site < 0) {
        throw new IllegalArgumentException(
            "sites are numbered from 0, so an operator cannot act on site " + site);
      }
    }
  }

  /**
   * A product, written from left to right.
   *
   * @param coefficient the real part of its coefficient
   */
  public record Term(double coefficient, double imaginary, List<Factor> factors) {
    public Term(double coefficient, List<Factor> factors) {
      this(coefficient, 0, factors);
    }

    private Term times(double re, double im, List<Factor> product) {
      return new Term(
          coefficient * re - imaginary * im, coefficient * im + imaginary * re + 0.0, product);
    }

    public Term {
      factors = List.copyOf(factors);
      if (!Double.isFinite(coefficient + imaginary)) {
        throw new IllegalArgumentException(
            "an operator's coefficient must be finite, not " + (coefficient + imaginary));
      }
      if (factors.size() > MAX_FACTORS) {
        throw new IllegalArgumentException(
            "a product of "
                + factors.size()
                + " fermion operators is too long; the limit is "
                + MAX_FACTORS);
      }
    }

    /** The number of electrons of this spin that the term adds. */
    public int change(Spin spin) {
      return factors.stream()
          .filter(f -> f.spin() == spin)
          .mapToInt(f -> f.creates() ? 1 : -1)
          .sum();
    }
  }

  public Operator {
    checkSize(terms.size());
    terms = List.copyOf(terms);
  }

  /** Refuses a number of terms above {@link #MAX_TERMS}. */
  public static void checkSize(long terms) {
    if (terms > MAX_TERMS) {
      throw new IllegalArgumentException(
          "an operator of " + terms + " terms is too large; the limit is " + MAX_TERMS);
    }
  }

  public static Operator c(int site, Spin spin) {
    return new Operator(List.of(new Term(1, List.of(new Factor(site, spin, false)))));
  }

  public static Operator cDag(int site, Spin spin) {
    return c(site, spin).adjoint();
  }

  public static Operator n(int site, Spin spin) {
    return cDag(site, spin).times(c(site, spin));
  }

  public static Operator n(int site) {
    return n(site, Spin.UP).plus(n(site, Spin.DOWN));
  }

  /** S^z = (n↑ − n↓)/2. */
  public static Operator spinZ(int site) {
    return n(site, Spin.UP).minus(n(site, Spin.DOWN)).times(0.5);
  }

  /** S⁺ = c†↑ c↓. */
  public static Operator spinRaising(int site) {
    return cDag(site, Spin.UP).times(c(site, Spin.DOWN));
  }

  /** S_i · S_j. */
  public static Operator spinDot(int i, int j) {
    Operator flips =
        spinRaising(i)
            .times(spinRaising(j).adjoint())
            .plus(spinRaising(i).adjoint().times(spinRaising(j)));
    return spinZ(i).times(spinZ(j)).plus(flips.times(0.5));
  }

  /** Σ_σ c†_{to σ} c_{from σ}. */
  public static Operator hop(int from, int to) {
    return cDag(to, Spin.UP)
        .times(c(from, Spin.UP))
        .plus(cDag(to, Spin.DOWN).times(c(from, Spin.DOWN)));
  }

  public static Operator sum(Collection<Operator> operators) {
    checkSize(operators.stream().mapToLong(operator -> operator.terms.size()).sum());
    return new Operator(operators.stream().flatMap(operator -> operator.terms.stream()).toList());
  }

  public Operator plus(Operator other) {
    return sum(List.of(this, other));
  }

  public Operator minus(Operator other) {
    return plus(other.times(-1));
  }

  public Operator times(double factor) {
    return times(factor, 0);
  }

  /** Times re + i im. */
  public Operator times(double re, double im) {
    return re == 0 && im == 0
        ? ZERO
        : new Operator(terms.stream().map(t -> t.times(re, im, t.factors)).toList());
  }

  /** Whether some coefficient has an imaginary part. */
  public boolean isComplex() {
    return terms.stream().anyMatch(term -> term.imaginary != 0);
  }

  public Operator times(Operator right) {
    checkSize((long) terms.size() * right.terms.size());
    List<Term> products = new ArrayList<>();
    for (Term a : terms) {
      for (Term b : right.terms) {
        products.add(
            a.times(
                b.coefficient,
                b.imaginary,
                Stream.concat(a.factors.stream(), b.factors.stream()).toList()));
      }
    }
    return new Operator(products);
  }

  public Operator adjoint() {
    List<Term> conjugates = new ArrayList<>();
    for (Term term : terms) {
      List<Factor> factors = new ArrayList<>();
      for (Factor factor : term.factors) {
        factors.add(0, new Factor(factor.site, factor.spin, !factor.creates));
      }
      conjugates.add(new Term(term.coefficient, 0.0 - term.imaginary, factors));
    }
    return new Operator(conjugates);
  }

  /** The operator moved by whole cells, or nothing if it would cross an open edge. */
  public Optional<Operator> translated(Lattice lattice, Offset step) {
    return translated(lattice, step, Phases.NONE);
  }

  /** Internal: the same where the spins may see opposite twists. */
  public Optional<Operator> translated(Lattice lattice, Offset step, Phases phases) {
    List<Term> moved = new ArrayList<>();
    for (Term term : terms) {
      int sign = 1;
      double angle = 0;
      List<Factor> factors = new ArrayList<>();
      for (Factor factor : term.factors) {
        Offset cell = lattice.cell(factor.site).plus(step);
        int site = lattice.site(cell, lattice.orbital(factor.site));
        if (site < 0) {
          return Optional.empty();
        }
        sign *= lattice.wrapSign(cell);
        angle +=
            (factor.creates ? -1 : 1)
                * phases.direction(factor.spin.index())
                * lattice.wrapAngle(cell);
        factors.add(new Factor(site, factor.spin, factor.creates));
      }
      Complex phase = Phases.unit(angle).multiply(sign);
      moved.add(term.times(phase.getReal(), phase.getImaginary(), factors));
    }
    return Optional.of(new Operator(moved));
  }
}
