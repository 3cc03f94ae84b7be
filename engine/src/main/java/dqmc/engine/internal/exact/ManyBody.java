package dqmc.engine.internal.exact;

import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Simd;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/**
 * Thermal averages from the full many-body spectrum. It uses no Wick theorem and no Green's
 * function.
 */
public final class ManyBody implements Solver {
  /** States of less weight do not reach the last digit of an average. */
  private static final double NEGLIGIBLE = 1e-20;

  static final double DEGENERATE = 1e-8;

  private final FermionModel model;
  private final double beta;
  private final EnergyLevels spectrum;
  private final FockSpace space;
  private final double partitionFunction;
  private final List<Density> densities = new ArrayList<>();

  /** ρ = F Fᵀ in one sector; {@code transposedFactor} has one column for each basis state. */
  private record Density(int up, int down, Matrix transposedFactor) {
    double element(int row, int column) {
      Matrix f = transposedFactor;
      DoubleVector sum = Simd.splat(0);
      for (int k = 0; k < f.paddedRows; k += Simd.LANES) {
        sum = Simd.load(f.data, f.at(k, row)).fma(Simd.load(f.data, f.at(k, column)), sum);
      }
      return sum.reduceLanes(VectorOperators.ADD);
    }
  }

  public ManyBody(FermionModel model, TimeGrid time, @Nullable Hopping hopping) {
    this.model = model;
    beta = time.beta();
    spectrum = new EnergyLevels(model, time, hopping);
    space = spectrum.space;
    partitionFunction = spectrum.all().map(this::boltzmann).sum();
    for (int up = 0; up <= space.sites; up++) {
      for (int down = 0; down <= space.sites; down++) {
        if (spectrum.energies(up, down).length > 0) {
          addDensity(up, down);
        }
      }
    }
  }

  /** The states of a degenerate ground state count alike. */
  private double boltzmann(double energy) {
    return model.electrons().isEmpty() ? Math.exp(-beta * energy) : energy < DEGENERATE ? 1 : 0;
  }

  private void addDensity(int up, int down) {
    double[] weights =
        Arrays.stream(spectrum.energies(up, down))
            .map(energy -> boltzmann(energy) / partitionFunction)
            .toArray();
    int[] kept = IntStream.range(0, weights.length).filter(k -> weights[k] > NEGLIGIBLE).toArray();
    Matrix vectors = spectrum.vectors(up, down);
    Matrix factor = new Matrix(kept.length, weights.length);
    for (int k = 0; k < kept.length; k++) {
      double amplitude = Math.sqrt(weights[kept[k]]);
      for (int state = 0; state < weights.length; state++) {
        factor.set(k, state, amplitude * vectors.get(state, kept[k]));
      }
    }
    if (kept.length > 0) {
      densities.add(new Density(up, down, factor));
    }
  }

  @Override
  public double[] equalTime(Quantity quantity) {
    double[] values = new double[quantity.size(model)];
    List<Quantity.Part> parts = quantity.definition(model);
    for (Density density : densities) {
      double[] diagonal =
          IntStream.range(0, density.transposedFactor.columns)
              .mapToDouble(k -> density.element(k, k))
              .toArray();
      for (Quantity.Part part : parts) {
        space.elements(
            part.later().times(part.earlier()),
            density.up,
            density.down,
            0,
            0,
            (row, column, value) ->
                values[part.entry()] +=
                    part.weight()
                        * value
                        * (row == column ? diagonal[row] : density.element(row, column)));
      }
    }
    return values;
  }

  @Override
  public double[][] displaced(Quantity quantity, double[] taus) {
    double[][] values = new double[taus.length][quantity.size(model)];
    List<Quantity.Part> parts = quantity.definition(model);
    Set<List<Integer>> changes =
        parts.stream()
            .flatMap(part -> part.earlier().terms().stream())
            .map(term -> List.of(term.change(Spin.UP), term.change(Spin.DOWN)))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Map<Integer, List<Quantity.Part>> entries =
        parts.stream().collect(Collectors.groupingBy(Quantity.Part::entry));
    for (List<Integer> change : changes) {
      for (int up = 0; up <= space.sites; up++) {
        for (int down = 0; down <= space.sites; down++) {
          if (space.has(up, down) && space.has(up + change.get(0), down + change.get(1))) {
            Transition transition =
                new Transition(up, down, up + change.get(0), down + change.get(1), taus);
            entries.forEach((entry, members) -> transition.add(members, entry, values));
          }
        }
      }
    }
    return values;
  }

  @Override
  public double energyRange() {
    return spectrum.all().max().orElse(0);
  }

  /** Σ e^{−(β−τ)E_m} A_mn e^{−τE_n} B_nm / Z, with m in an outer and n in an inner sector. */
  private final class Transition {
    private final int up;
    private final int down;
    private final int innerUp;
    private final int innerDown;
    private final Matrix outerDecay;
    private final Matrix innerDecay;
    private final Matrix outerTransposed;
    private final Map<Operator, Matrix> rotated = new HashMap<>();

    Transition(int up, int down, int innerUp, int innerDown, double[] taus) {
      this.up = up;
      this.down = down;
      this.innerUp = innerUp;
      this.innerDown = innerDown;
      outerDecay =
          decay(spectrum.energies(up, down), Arrays.stream(taus).map(tau -> beta - tau).toArray());
      innerDecay = decay(spectrum.energies(innerUp, innerDown), taus);
      outerTransposed = new Matrix(outerDecay.rows, outerDecay.rows);
      outerTransposed.transposeFrom(spectrum.vectors(up, down));
    }

    private static Matrix decay(double[] energies, double[] times) {
      Matrix decay = new Matrix(energies.length, times.length);
      for (int k = 0; k < times.length; k++) {
        for (int m = 0; m < energies.length; m++) {
          decay.set(m, k, Math.exp(-times[k] * energies[m]));
        }
      }
      decay.dropNegligible();
      return decay;
    }

    /** The elements from the inner to the outer sector, between eigenstates. */
    private Matrix rotate(Operator operator) {
      Matrix half = new Matrix(outerDecay.rows, innerDecay.rows);
      space.elements(
          operator,
          innerUp,
          innerDown,
          up - innerUp,
          down - innerDown,
          (row, column, value) -> half.addColumn(column, value, outerTransposed, row));
      Matrix result = new Matrix(half.rows, half.columns);
      Gemm.multiply(half, spectrum.vectors(innerUp, innerDown), result);
      return result;
    }

    void add(List<Quantity.Part> parts, int entry, double[][] values) {
      Matrix weights = new Matrix(outerDecay.rows, innerDecay.rows);
      for (Quantity.Part part : parts) {
        double[] a = rotated.computeIfAbsent(part.later(), this::rotate).data;
        double[] b = rotated.computeIfAbsent(part.earlier().adjoint(), this::rotate).data;
        double weight = part.weight() / partitionFunction;
        for (int k = 0; k < a.length; k++) {
          weights.data[k] += weight * a[k] * b[k];
        }
      }
      Matrix summed = new Matrix(weights.rows, values.length);
      Gemm.multiply(weights, innerDecay, summed);
      for (int k = 0; k < values.length; k++) {
        for (int m = 0; m < weights.rows; m++) {
          values[k][entry] += outerDecay.get(m, k) * summed.get(m, k);
        }
      }
    }
  }
}
