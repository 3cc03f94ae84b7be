package dqmc.engine.internal.exact;

import dqmc.engine.internal.ensemble.Ensemble;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Thermal averages from the full many-body spectrum. It uses no Wick theorem and no Green's
 * function.
 */
public final class ManyBody implements Solver {
  /** States of less weight do not reach the last digit of an average. */
  private static final double NEGLIGIBLE = 1e-20;

  private final FermionModel model;
  private final Ensemble ensemble;
  private final double beta;
  private final EnergyLevels spectrum;
  private final FockSpace space;
  private final double partitionFunction;
  private final List<Density> densities;

  /** ρ = F G† in one sector. Both factors are transposed, with a column for each basis state. */
  private record Density(List<Integer> sector, Matrix ket, Matrix bra) {
    /** ρ(column, row), by which an operator's element (row, column) enters its average. */
    Scalar weight(int row, int column, Scalar result) {
      return Columns.dot(bra, row, ket, column, result);
    }
  }

  /** The operators are those of the model, and the spectrum may have counterterms. */
  public ManyBody(FermionModel model, TimeGrid time, EnergyLevels spectrum) {
    this.model = model;
    this.spectrum = spectrum;
    ensemble = Ensemble.of(model);
    beta = time.beta();
    space = spectrum.space;
    partitionFunction = spectrum.all().map(energy -> ensemble.weight(energy, beta)).sum();
    densities = densities(spectrum.sides());
  }

  private List<Density> densities(List<Integer> sides) {
    List<Density> all = new ArrayList<>();
    for (List<Integer> sector : spectrum.sectors()) {
      double[] weights =
          Arrays.stream(spectrum.energies(sector))
              .map(energy -> ensemble.weight(energy, beta) / partitionFunction / sides.size())
              .toArray();
      if (Arrays.stream(weights).anyMatch(weight -> weight > NEGLIGIBLE)) {
        List<Matrix> factors =
            sides.stream().map(side -> factor(spectrum.vectors(sector, side), weights)).toList();
        for (int k = 0; k < sides.size(); k++) {
          all.add(new Density(sector, factors.get(k), factors.get(sides.size() - 1 - k)));
        }
      }
    }
    return all;
  }

  private static Matrix factor(Matrix vectors, double[] weights) {
    int[] kept = IntStream.range(0, weights.length).filter(k -> weights[k] > NEGLIGIBLE).toArray();
    Matrix factor = vectors.sibling(kept.length, weights.length);
    Scalar element = new Scalar();
    for (int k = 0; k < kept.length; k++) {
      for (int state = 0; state < weights.length; state++) {
        vectors.get(state, kept[k], element).multiply(Math.sqrt(weights[kept[k]]));
        factor.set(k, state, element.re, element.im);
      }
    }
    return factor;
  }

  @Override
  public double[] equalTime(Quantity quantity) {
    int size = quantity.size(model);
    double[] values = new double[2 * size];
    Scalar term = new Scalar();
    List<Quantity.Part> parts = quantity.definition(model);
    for (Density density : densities) {
      Scalar[] diagonal = new Scalar[density.ket.columns];
      Arrays.setAll(diagonal, k -> density.weight(k, k, new Scalar()));
      for (Quantity.Part part : parts) {
        space.elements(
            part.later().times(part.earlier()),
            density.sector,
            density.sector,
            (row, column, re, im) -> {
              (row == column ? term.set(diagonal[row]) : density.weight(row, column, term))
                  .multiply(re, im);
              values[part.entry()] += part.weight() * term.re;
              values[size + part.entry()] += part.weight() * term.im;
            });
      }
    }
    return values;
  }

  @Override
  public double[][] displaced(Quantity quantity, double[] taus) {
    double[][] values = new double[taus.length][2 * quantity.size(model)];
    List<Quantity.Part> parts = quantity.definition(model);
    Set<List<Integer>> changes =
        parts.stream()
            .flatMap(part -> part.earlier().terms().stream())
            .map(space::change)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Map<Integer, List<Quantity.Part>> entries =
        parts.stream().collect(Collectors.groupingBy(Quantity.Part::entry));
    for (List<Integer> change : changes) {
      for (List<Integer> outer : spectrum.sectors()) {
        List<Integer> inner =
            IntStream.range(0, outer.size()).mapToObj(k -> outer.get(k) + change.get(k)).toList();
        if (space.sectors().contains(inner)) {
          boolean isComplex = quantity.isComplex(model) || spectrum.vectors(outer).isComplex();
          for (int side : spectrum.sides()) {
            Transition transition = new Transition(outer, inner, taus, side, isComplex);
            entries.forEach((entry, members) -> transition.add(members, entry, values));
          }
        }
      }
    }
    return values;
  }

  @Override
  public double purity(Region region) {
    ModeLayout layout = space.layout;
    int ofOneFlavor = region.sites().stream().mapToInt(site -> 1 << site).sum();
    int inside =
        IntStream.range(0, layout.flavors()).map(a -> ofOneFlavor << (a * layout.sites())).sum();
    Map<Long, Scalar> reduced = new HashMap<>();
    Scalar term = new Scalar();
    // Replicas overlap in the middle of the hopping.
    for (Density density : densities(List.of(0))) {
      int[] states = space.states(density.sector);
      for (List<Integer> alike :
          IntStream.range(0, states.length)
              .boxed()
              .collect(Collectors.groupingBy(k -> states[k] & ~inside))
              .values()) {
        for (int row : alike) {
          for (int column : alike) {
            long key = (long) (states[row] & inside) << 32 | (states[column] & inside);
            int sign = order(states[row], inside) * order(states[column], inside);
            reduced
                .computeIfAbsent(key, none -> new Scalar())
                .add(density.weight(row, column, term).multiply(sign));
          }
        }
      }
    }
    return reduced.values().stream().mapToDouble(z -> z.re * z.re + z.im * z.im).sum();
  }

  /** The sign of moving the electrons inside a region before all others. */
  private static int order(int state, int inside) {
    int crossings = 0;
    for (int rest = state & inside; rest != 0; rest &= rest - 1) {
      crossings += Integer.bitCount(state & ~inside & (Integer.lowestOneBit(rest) - 1));
    }
    return crossings % 2 == 0 ? 1 : -1;
  }

  @Override
  public void occupations(ObjDoubleConsumer<Integer> sink) {
    for (Density density : densities) {
      int[] states = space.states(density.sector);
      for (int k = 0; k < states.length; k++) {
        sink.accept(states[k], density.weight(k, k, new Scalar()).re);
      }
    }
  }

  @Override
  public double energyRange() {
    return spectrum.all().max().orElse(0);
  }

  /** Σ e^{−(β−τ)E_m} A_mn e^{−τE_n} B_nm / Z, with m in an outer and n in an inner sector. */
  private final class Transition {
    private final List<Integer> outer;
    private final List<Integer> inner;
    private final Matrix outerDecay;
    private final Matrix innerDecay;
    private final int side;
    private final Map<Integer, Matrix> outerAdjoints = new HashMap<>();
    private final Map<List<Object>, Matrix> rotated = new HashMap<>();
    private final boolean isComplex;

    Transition(
        List<Integer> outer, List<Integer> inner, double[] taus, int side, boolean isComplex) {
      this.side = side;
      this.isComplex = isComplex;
      this.outer = outer;
      this.inner = inner;
      outerDecay =
          decay(
              spectrum.energies(outer), taus, (energy, tau) -> ensemble.weight(energy, beta - tau));
      innerDecay = decay(spectrum.energies(inner), taus, (energy, tau) -> Math.exp(-tau * energy));
    }

    private static Matrix decay(double[] energies, double[] times, DoubleBinaryOperator factor) {
      Matrix decay = new Matrix(energies.length, times.length);
      for (int k = 0; k < times.length; k++) {
        for (int m = 0; m < energies.length; m++) {
          decay.set(m, k, factor.applyAsDouble(energies[m], times[k]));
        }
      }
      decay.dropNegligible();
      return decay;
    }

    /** The elements from the inner to the outer sector, between eigenstates. */
    private Matrix rotate(Operator operator, int sense) {
      Matrix outerAdjoint =
          outerAdjoints.computeIfAbsent(
              -sense, other -> spectrum.vectors(outer, other).copyAs(isComplex).adjoint());
      Matrix half = outerAdjoint.sibling(outerDecay.rows, innerDecay.rows);
      space.elements(
          operator,
          inner,
          outer,
          (row, column, re, im) -> Columns.add(half, column, re, im, outerAdjoint, row));
      Matrix result = half.sibling(half.rows, half.columns);
      Gemm.multiply(half, spectrum.vectors(inner, sense), result);
      return result;
    }

    private Matrix rotated(Operator operator, int sense) {
      return rotated.computeIfAbsent(List.of(operator, sense), key -> rotate(operator, sense));
    }

    void add(List<Quantity.Part> parts, int entry, double[][] values) {
      Matrix weights = new Matrix(outerDecay.rows, innerDecay.rows, isComplex);
      for (Quantity.Part part : parts) {
        Matrix a = rotated(part.later(), side);
        Matrix b = rotated(part.earlier().adjoint(), -side).conjugated();
        b.scale(part.weight() / partitionFunction / spectrum.sides().size());
        for (int n = 0; n < weights.columns; n++) {
          Columns.addProduct(weights, n, a, n, b, n);
        }
      }
      Matrix summed = weights.sibling(weights.rows, values.length);
      Gemm.multiply(weights, innerDecay, summed);
      for (int k = 0; k < values.length; k++) {
        for (int m = 0; m < weights.rows; m++) {
          values[k][entry] += outerDecay.get(m, k) * summed.get(m, k);
          values[k][values[k].length / 2 + entry] +=
              outerDecay.get(m, k) * summed.getImaginary(m, k);
        }
      }
    }
  }
}
