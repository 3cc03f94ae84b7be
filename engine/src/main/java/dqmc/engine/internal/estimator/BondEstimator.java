package dqmc.engine.internal.estimator;

import dqmc.engine.internal.estimator.NormalOrder.Pair;
import dqmc.engine.internal.estimator.NormalOrder.Step;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TermOperators;
import dqmc.engine.observable.BondCorrelation;
import dqmc.engine.observable.Grouping;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * Of a {@link BondCorrelation}, through the {@link NormalOrder} of each bond. A column runs over
 * the bonds at the origin.
 */
final class BondEstimator implements Estimator {
  private final NormalOrder operator;
  private final ModeLayout layout;
  private final PairSums sums;

  /** The two sites of each point, and the points of each end. */
  private final int[][] sitesOf;

  private final int[][] ends = new int[2][];

  /** 1 for a bond that exists, and otherwise 0. */
  private final Matrix present;

  private final Matrix bare;
  private final Matrix later;
  private final Matrix origin;
  private final Matrix means;

  /** By the spin at τ, that at the origin, and the end there: the rows of the contractions. */
  private final Matrix[][][] holes = new Matrix[2][2][2];

  private final Matrix[][][] particles = new Matrix[2][2][2];
  private final Matrix work;
  private final Scalar factor = new Scalar();

  BondEstimator(BondCorrelation quantity, FermionModel model, boolean isComplex) {
    layout = model.layout();
    operator =
        new NormalOrder(
            TermOperators.ordered(quantity.operator().terms()).only(term -> true),
            layout,
            isComplex);
    int kinds = BondCorrelation.links(model).size();
    sums = new PairSums(model.lattice(), kinds, Grouping.DISPLACEMENT, 1, isComplex);
    int[] carriers = BondCorrelation.carriers(model);
    int points = carriers.length;
    sitesOf = new int[points][2];
    present = new Matrix(points, 1, isComplex);
    bare = present.sibling(points, operator.steps.size());
    for (int point = 0; point < points; point++) {
      if (carriers[point] >= 0) {
        describe(model, point, carriers[point]);
      }
    }
    Arrays.setAll(ends, end -> Arrays.stream(sitesOf).mapToInt(two -> two[end]).toArray());
    later = bare.copy();
    origin = bare.copy();
    means = present.copy();
    work = present.sibling(points, 3);
    for (int k = 0; k < 8; k++) {
      int rows = layout.mixesSpins() || k / 4 == k / 2 % 2 ? points : 0;
      holes[k / 4][k / 2 % 2][k % 2] = present.sibling(rows, model.sites());
      particles[k / 4][k / 2 % 2][k % 2] = present.sibling(rows, model.sites());
    }
  }

  private void describe(FermionModel model, int point, int index) {
    Bond bond = model.kinetic().bonds().get(index);
    sitesOf[point] = new int[] {bond.from(), bond.to()};
    present.set(point, 0, 1);
    for (int k = 0; k < bare.columns; k++) {
      Step step = operator.steps.get(k);
      Complex phase =
          BondCorrelation.phase(
              model, index, Mode.flavor(step.from()), Mode.site(step.from()), Mode.site(step.to()));
      operator.bare.get(k, 0, factor).multiply(phase.getReal(), phase.getImaginary());
      bare.set(point, k, factor.re, factor.im);
    }
  }

  @Override
  public void add(Contractions c, double[] out) {
    for (int k = 0; k < 8; k++) {
      Matrix hole = holes[k / 4][k / 2 % 2][k % 2];
      hole.gatherRows(c.hole[k / 4][k / 2 % 2], ends[k % 2], hole.rows);
      particles[k / 4][k / 2 % 2][k % 2].gatherRows(
          c.particle[k / 4][k / 2 % 2], ends[k % 2], hole.rows);
    }
    for (int point = 0; point < sitesOf.length; point++) {
      operator.expand(c.origin, sitesOf[point], bare, origin, point);
      means.set(point, 0, operator.mean.re, operator.mean.im);
    }
    for (int point = 0; point < sitesOf.length; point++) {
      sums.column.clear();
      if (present.get(point, 0) != 0) {
        operator.expand(c.later, sitesOf[point], bare, later, point);
        Columns.add(sums.column, 0, operator.mean.re, operator.mean.im, means, 0);
        addOneBody(point);
        addTwoBody(point);
        Columns.multiply(sums.column, 0, sums.column, 0, present, 0);
      }
      sums.add(point, out);
    }
  }

  private void addOneBody(int point) {
    for (int k = 0; k < later.columns; k++) {
      Step step = operator.steps.get(k);
      for (int other = 0; other < later.columns; other++) {
        Step earlier = operator.steps.get(other);
        if (meet(step.from(), earlier.to()) && meet(step.to(), earlier.from())) {
          Matrix hole = rows(holes, step.from(), earlier.to());
          Matrix particle = rows(particles, step.to(), earlier.from());
          Columns.multiply(
              work, 0, hole, site(point, step.from()), particle, site(point, step.to()));
          Columns.multiply(work, 0, work, 0, origin, other);
          Columns.add(sums.column, 0, later.get(point, k), later.getImaginary(point, k), work, 0);
        }
      }
    }
  }

  private void addTwoBody(int point) {
    for (int k = 0; k < operator.pairs.size(); k++) {
      Pair p = operator.pairs.get(k);
      for (int other = 0; other < operator.pairs.size(); other++) {
        Pair q = operator.pairs.get(other);
        if (minor(0, holes, point, p.a(), p.b(), q.c(), q.d())
            && minor(1, particles, point, p.c(), p.d(), q.a(), q.b())) {
          Columns.multiply(work, 0, work, 0, work, 1);
          factor.set(p.re(), p.im()).multiply(q.re(), q.im());
          Columns.add(sums.column, 0, factor.re, factor.im, work, 0);
        }
      }
    }
  }

  /** Finds the determinant of the contractions of two modes at τ with two at 0, unless it is 0. */
  private boolean minor(int column, Matrix[][][] all, int point, int a, int b, int c, int d) {
    boolean isDirect = meet(a, c) && meet(b, d);
    boolean isCrossed = meet(a, d) && meet(b, c);
    if (isDirect) {
      Columns.multiply(
          work, column, rows(all, a, c), site(point, a), rows(all, b, d), site(point, b));
    }
    if (isCrossed) {
      Columns.multiply(work, 2, rows(all, a, d), site(point, a), rows(all, b, c), site(point, b));
      if (!isDirect) {
        Columns.scale(work, column, 0, 0);
      }
      Columns.add(work, column, -1, 0, work, 2);
    }
    return isDirect || isCrossed;
  }

  private boolean meet(int mode, int other) {
    return layout.sector(mode) == layout.sector(other);
  }

  private int site(int point, int mode) {
    return sitesOf[point][Mode.site(mode)];
  }

  private static Matrix rows(Matrix[][][] all, int atTau, int atOrigin) {
    return all[NormalOrder.spin(atTau)][NormalOrder.spin(atOrigin)][Mode.site(atOrigin)];
  }
}
