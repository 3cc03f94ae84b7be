package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.CurrentCorrelation;
import dqmc.engine.observable.Grouping;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * Of a {@link CurrentCorrelation}. With j = iA and A = Σ_σ Σ_d α_σd c†_(end d) c_(end 1 − d), which
 * sums over the two directions of a bond, ⟨j j′⟩ is −⟨A⟩⟨A′⟩ less the exchange ⟨c†_p c_q(τ) c†_r
 * c_s(0)⟩ → hole(s, p) particle(r, q).
 */
final class CurrentEstimator implements Estimator {
  private final int points;
  private final PairSums sums;

  /** The start (0) and the end (1) of each point's bond. */
  private final int[][] ends;

  /** α of each point, in column 2σ + d. */
  private final Matrix amplitudes;

  /** At 2σ + d, the rows s of the hole and the rows r of the particle times α, for all points. */
  private final Matrix[] holes;

  private final Matrix[] particles;

  private final Matrix flows;
  private final Matrix exchange;
  private final Scalar flow = new Scalar();
  private final Scalar alpha = new Scalar();

  CurrentEstimator(FermionModel model, boolean isComplex) {
    int[] carriers = CurrentCorrelation.carriers(model);
    points = carriers.length;
    sums =
        new PairSums(
            model.lattice(),
            CurrentCorrelation.links(model).size(),
            Grouping.DISPLACEMENT,
            -1,
            isComplex);
    ends = new int[2][points];
    amplitudes = new Matrix(points, 4, isComplex);
    for (int point = 0; point < points; point++) {
      int bond = carriers[point];
      for (int spin = 0; bond >= 0 && spin < 2; spin++) {
        ends[0][point] = model.bonds().get(bond).from();
        ends[1][point] = model.bonds().get(bond).to();
        Complex k =
            model.kinetic().element(bond, spin).multiply(CurrentCorrelation.extent(model, bond));
        amplitudes.set(point, 2 * spin, k.getReal(), k.getImaginary());
        amplitudes.set(point, 2 * spin + 1, -k.getReal(), k.getImaginary());
      }
    }
    holes =
        Stream.generate(() -> amplitudes.sibling(points, model.sites()))
            .limit(4)
            .toArray(Matrix[]::new);
    particles = Arrays.stream(holes).map(Matrix::copy).toArray(Matrix[]::new);
    flows = amplitudes.sibling(points, 1);
    exchange = flows.copy();
  }

  @Override
  public void add(Contractions c, double[] out) {
    for (int point = 0; point < points; point++) {
      flow(c.origin, point);
      flows.set(point, 0, flow.re, flow.im);
    }
    for (int k = 0; k < 4; k++) {
      gather(c, k);
    }
    for (int point = 0; point < points; point++) {
      flow(c.later, point);
      sums.column.copyColumn(0, flows, 0, 0);
      Columns.scale(sums.column, 0, flow.re, flow.im);
      for (int k = 0; k < 4; k++) {
        addExchange(point, k);
      }
      sums.add(point, out);
    }
  }

  private void flow(Contractions.EqualTime now, int point) {
    flow.set(0, 0);
    for (int k = 0; k < 4; k++) {
      flow.add(
          now.hop(k / 2, ends[k % 2][point], ends[1 - k % 2][point])
              .multiply(amplitudes.get(point, k, alpha)));
    }
  }

  private void gather(Contractions c, int k) {
    holes[k].gatherRows(c.hole[k / 2], ends[1 - k % 2], points);
    particles[k].gatherRows(c.particle[k / 2], ends[k % 2], points);
    for (int site = 0; site < particles[k].columns; site++) {
      Columns.multiply(particles[k], site, particles[k], site, amplitudes, k);
    }
  }

  private void addExchange(int point, int k) {
    int p = ends[k % 2][point];
    int q = ends[1 - k % 2][point];
    Columns.multiply(exchange, 0, holes[k], p, particles[k], q);
    Columns.addProduct(exchange, 0, holes[k ^ 1], p, particles[k ^ 1], q);
    Columns.add(
        sums.column, 0, amplitudes.get(point, k), amplitudes.getImaginary(point, k), exchange, 0);
  }
}
