package dqmc.engine.internal.exact;

import dqmc.engine.internal.decoupling.Stages;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.Square;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;

/**
 * One slice of a simulation, without its fields: X X†, with X = e^{−ΔτK/2} e^{−ΔτV₀/2} e^{−ΔτV₁/2}
 * …, where V₀ is diagonal and the others are the {@link Stages}.
 */
final class TrotterSlice {
  /** For an exponent of at most ½, the next term is below rounding. */
  private static final int ORDER = 14;

  private final FockSpace space;
  private final double dtau;
  private final Operator diagonal;
  private final List<Operator> stages;
  private final Matrix[] halfSteps = new Matrix[2];

  private record Element(int row, int column, double re, double im) {}

  /** For this {@code potential}, which is all of H but K and the terms that a sector fixes. */
  TrotterSlice(
      FermionModel model, FockSpace space, Operator potential, List<Hopping> hopping, double dtau) {
    this.space = space;
    this.dtau = dtau;
    Function<Square, Operator> whole =
        square -> TermOperators.of(square.expanded().only(m -> true));
    stages =
        Stages.of(model).squares.stream()
            .map(stage -> Operator.sum(stage.stream().map(whole).toList()))
            .toList();
    diagonal = potential.minus(Operator.sum(stages));
    boolean isComplex = model.isComplex() || stages.stream().anyMatch(Operator::isComplex);
    for (int sector = 0; sector < 2; sector++) {
      halfSteps[sector] = Matrix.identity(model.layout().size(), isComplex);
      hopping.get(sector).half().apply(halfSteps[sector], halfSteps[sector].copy());
    }
  }

  /** The eigenvectors of the slice, with −ln(eigenvalue)/Δτ. */
  HermitianEigen diagonalize(List<Integer> sector) {
    Matrix x = space.transformation(flavor -> halfSteps[Math.min(flavor, 1)], sector);
    double[] levels = new double[x.rows];
    space.elements(
        diagonal, sector, sector, (row, column, re, im) -> levels[row] += row == column ? re : 0);
    double least = Arrays.stream(levels).min().orElseThrow();
    Columns.scale(x, Arrays.stream(levels).map(v -> Math.exp(-dtau / 2 * (v - least))).toArray());
    stages.forEach(stage -> multiplyByExponential(x, stage, sector));
    Matrix slice = x.sibling(x.rows, x.rows);
    Gemm.multiply(x, x.adjoint(), slice);
    HermitianEigen eigen = new HermitianEigen(slice);
    Arrays.setAll(
        eigen.values, k -> least - Math.log(Math.max(eigen.values[k], Double.MIN_NORMAL)) / dtau);
    return eigen;
  }

  /** X ← X e^{−ΔτV/2}, by Taylor's series of the sparse V. */
  private void multiplyByExponential(Matrix x, Operator stage, List<Integer> sector) {
    Map<List<Integer>, Complex> merged = new LinkedHashMap<>();
    space.elements(
        stage,
        sector,
        sector,
        (row, column, re, im) ->
            merged.merge(List.of(row, column), new Complex(re, im), Complex::add));
    List<Element> elements = new ArrayList<>();
    double[] norms = new double[x.rows];
    merged.forEach(
        (at, z) -> {
          elements.add(
              new Element(at.get(0), at.get(1), z.getReal(), x.isComplex() ? z.getImaginary() : 0));
          norms[at.get(1)] += z.abs();
        });
    int steps = (int) Math.ceil(dtau * Arrays.stream(norms).max().orElseThrow());
    Matrix term = x.copy();
    Matrix next = x.copy();
    for (int step = 0; step < steps; step++) {
      term.copyFrom(x);
      for (int order = 1; order <= ORDER; order++) {
        double factor = -dtau / (2.0 * steps * order);
        next.clear();
        elements.forEach(
            e -> Columns.add(next, e.column, factor * e.re, factor * e.im, term, e.row));
        term.swap(next);
        x.addScaled(1, term);
      }
    }
  }
}
