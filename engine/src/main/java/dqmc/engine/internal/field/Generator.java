package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Determinants;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.linalg.SmallMatrix;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.internal.term.Monomial;
import dqmc.engine.internal.term.Polynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** A Hermitian one-body operator, as a small matrix on some orbitals of each sector. */
public final class Generator {
  /** For each sector that is computed. */
  final int[][] indices;

  final Shape shape;

  /** What copies of an operator on other sites have in common. */
  static final class Shape {
    final SmallMatrix[] matrices;

    /** The trace over all flavors. */
    final double trace;

    /** See {@link Determinants#bosonicExponent}. */
    final double bosonicExponent;

    /** The magnitudes of the eigenvalues that are not zero, over all flavors, ascending. */
    final double[] levels;

    private final double[][] values;

    /** Null for a diagonal matrix. */
    private final @Nullable Matrix[] vectors;

    private final Scalar factor = new Scalar();
    private final Scalar term = new Scalar();

    /** From the elements of each distinct sector, row after row. */
    private Shape(List<List<Complex>> elements, Determinants determinants) {
      matrices = new SmallMatrix[elements.size()];
      values = new double[elements.size()][];
      vectors = new Matrix[elements.size()];
      for (int sector = 0; sector < matrices.length; sector++) {
        diagonalize(sector, elements.get(sector));
      }
      ModeLayout layout = determinants.layout();
      double first = Arrays.stream(values[0]).sum();
      double other = layout.mixesSpins() ? 0 : Arrays.stream(values[values.length - 1]).sum();
      trace = first + (layout.flavors() - 1) * other;
      bosonicExponent = determinants.bosonicExponent(first, other);
      double[] all =
          IntStream.range(0, layout.sectors())
              .mapToObj(sector -> values[Math.min(sector, values.length - 1)])
              .flatMapToDouble(Arrays::stream)
              .map(Math::abs)
              .sorted()
              .toArray();
      levels = Arrays.stream(all).filter(level -> level > 1e-12 * all[all.length - 1]).toArray();
    }

    private void diagonalize(int sector, List<Complex> elements) {
      int n = (int) Math.round(Math.sqrt(elements.size()));
      Matrix matrix = new Matrix(n, n, elements.stream().anyMatch(z -> z.getImaginary() != 0));
      matrices[sector] = new SmallMatrix(n);
      for (int k = 0; k < n * n; k++) {
        matrix.set(k / n, k % n, elements.get(k).getReal(), elements.get(k).getImaginary());
        matrices[sector].set(k / n, k % n, matrix.get(k / n, k % n, term));
      }
      if (IntStream.range(0, n * n).allMatch(k -> k / n == k % n || elements.get(k).abs() == 0)) {
        values[sector] = IntStream.range(0, n).mapToDouble(k -> matrix.get(k, k)).toArray();
      } else {
        HermitianEigen eigen = new HermitianEigen(matrix);
        values[sector] = eigen.values;
        vectors[sector] = eigen.vectors;
      }
    }

    /** The largest magnitude of a single electron's eigenvalue. */
    double norm() {
      return levels.length == 0 ? 0 : levels[levels.length - 1];
    }

    /** Sets {@code result} to e^{zA}, and returns it. */
    SmallMatrix exponential(int sector, double re, double im, SmallMatrix result) {
      int n = values[sector].length;
      Matrix basis = vectors[sector];
      result.clear(n);
      for (int k = 0; k < n; k++) {
        double value = values[sector][k];
        (im == 0 ? factor.set(1, 0) : factor.setPhase(im * value)).multiply(Math.exp(re * value));
        if (basis == null) {
          result.set(k, k, factor);
          continue;
        }
        for (int p = 0, at = 0; p < n; p++) {
          for (int q = 0; q < n; q++, at++) {
            basis
                .get(p, k, term)
                .multiply(basis.get(q, k), -basis.getImaginary(q, k))
                .multiply(factor);
            result.re[at] += term.re;
            result.im[at] += term.im;
          }
        }
      }
      return result;
    }
  }

  /** Makes the generators of one chain, which share their shapes. */
  static final class Maker {
    private final Determinants determinants;
    private final Map<List<List<Complex>>, Shape> shapes = new HashMap<>();

    Maker(Determinants determinants) {
      this.determinants = determinants;
    }

    Generator of(Polynomial operator) {
      ModeLayout layout = determinants.layout();
      List<Integer> all = operator.modes();
      int[][] indices = new int[layout.distinctSectors()][];
      List<List<Complex>> elements = new ArrayList<>();
      for (int sector = 0; sector < indices.length; sector++) {
        List<Integer> modes = new ArrayList<>();
        for (int mode : all) {
          if (layout.sector(mode) == sector) {
            modes.add(mode);
          }
        }
        indices[sector] = new int[modes.size()];
        Arrays.setAll(indices[sector], k -> layout.index(modes.get(k)));
        List<Complex> matrix = new ArrayList<>();
        modes.forEach(from -> modes.forEach(to -> matrix.add(operator.get(Monomial.of(from, to)))));
        elements.add(matrix);
      }
      return new Generator(
          indices, shapes.computeIfAbsent(elements, key -> new Shape(key, determinants)));
    }
  }

  private Generator(int[][] indices, Shape shape) {
    this.indices = indices;
    this.shape = shape;
  }

  /** The most orbitals in a sector. */
  int rank() {
    return Math.max(indices[0].length, indices[indices.length - 1].length);
  }

  public int[] indices(int sector) {
    return indices[sector];
  }

  public SmallMatrix matrix(int sector) {
    return shape.matrices[sector];
  }

  /** Multiplies a diagonal by a diagonal function of this operator. */
  void scale(int sector, SmallMatrix factor, Diagonal diagonal) {
    for (int p = 0, at = 0; p < factor.size; p++, at += factor.size + 1) {
      diagonal.multiply(indices[sector][p], factor.re[at], factor.im[at]);
    }
  }
}
