package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.KineticTerm;
import dqmc.engine.internal.term.Oscillators;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.CurrentCorrelation;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Phonons;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Of a {@link CurrentCorrelation}. With j = iA and A = Σ α c†_p c_q, which sums over the two
 * directions of a bond and its spins, ⟨j j′⟩ is −⟨A⟩⟨A′⟩ less the exchange ⟨c†_p c_q(τ) c†_r
 * c_s(0)⟩ → hole(s, p) particle(r, q).
 */
final class CurrentEstimator implements Estimator {
  /** A term of A. It creates at one end of the bond (0 is the start), and annihilates opposite. */
  private record Way(int end, int created, int annihilated) {}

  private final int points;
  private final PairSums sums;
  private final Way[] ways;
  private final boolean mixesSpins;

  /** How many times the two spins must be counted. */
  private final double copies;

  /** The start (0) and the end (1) of each point's bond. */
  private final int[][] ends;

  /** α of each point, with a column for each way: without phonons, and for each unit of X. */
  private final Matrix bare;

  private final Matrix slopes;
  private final Oscillators.@Nullable Coupling[] couplings;

  /** α at τ, and at the origin. */
  private final Matrix later;

  private final Matrix origin;

  /** By way and by the spin at τ: the rows s of the hole, and α times rows r of the particle. */
  private final Matrix[][] holes;

  private final Matrix[][] particles;
  private final Matrix flows;
  private final Matrix exchange;
  private final Scalar flow = new Scalar();
  private final Scalar alpha = new Scalar();

  CurrentEstimator(FermionModel model, boolean isComplex) {
    int[] carriers = CurrentCorrelation.carriers(model);
    points = carriers.length;
    mixesSpins = model.layout().mixesSpins();
    copies = model.flavors() / 2.0;
    int kinds = CurrentCorrelation.links(model).size();
    sums = new PairSums(model.lattice(), kinds, Grouping.DISPLACEMENT, -copies, isComplex);
    ways =
        IntStream.range(0, mixesSpins ? 8 : 4)
            .mapToObj(k -> new Way(k % 2, k / 2 % 2, (k / 2 + k / 4) % 2))
            .toArray(Way[]::new);
    ends = new int[2][points];
    bare = new Matrix(points, ways.length, isComplex);
    slopes = bare.copy();
    couplings = new Oscillators.Coupling[points];
    Map<Integer, Oscillators.Coupling> byBond = new HashMap<>();
    model.hamiltonian().modulations.forEach(coupling -> byBond.put(coupling.bond(), coupling));
    for (int point = 0; point < points; point++) {
      if (carriers[point] >= 0) {
        couplings[point] = byBond.get(carriers[point]);
        describe(model, point, carriers[point]);
      }
    }
    later = bare.copy();
    origin = bare.copy();
    holes = new Matrix[ways.length][mixesSpins ? 2 : 1];
    particles = new Matrix[ways.length][mixesSpins ? 2 : 1];
    Stream.of(holes, particles)
        .flatMap(Arrays::stream)
        .forEach(row -> Arrays.setAll(row, spin -> bare.sibling(points, model.sites())));
    flows = bare.sibling(points, 1);
    exchange = flows.copy();
  }

  private void describe(FermionModel model, int point, int bond) {
    KineticTerm kinetic = model.kinetic();
    ends[0][point] = kinetic.bonds().get(bond).from();
    ends[1][point] = kinetic.bonds().get(bond).to();
    double extent = CurrentCorrelation.extent(model, bond);
    for (int k = 0; k < ways.length; k++) {
      Way way = ways[k];
      Complex element =
          way.end == 0
              ? kinetic.element(bond, way.created, way.annihilated)
              : kinetic.element(bond, way.annihilated, way.created);
      bare.set(
          point,
          k,
          (1 - 2 * way.end) * extent * element.getReal(),
          extent * element.getImaginary());
      if (couplings[point] != null && way.created == way.annihilated) {
        Complex slope =
            kinetic.phase(bond, way.created).multiply(extent * Phonons.of(model).vibration.g());
        slopes.set(point, k, (1 - 2 * way.end) * slope.getReal(), slope.getImaginary());
      }
    }
  }

  @Override
  public void add(Contractions c, double[] out) {
    for (int point = 0; point < points; point++) {
      Oscillators.Coupling coupling = couplings[point];
      if (coupling != null) {
        modulate(later, point, c.displacement(false, coupling));
        modulate(origin, point, c.displacement(true, coupling));
      }
      flow(c.origin, origin, point);
      flows.set(point, 0, copies * flow.re, copies * flow.im);
    }
    for (int k = 0; k < ways.length; k++) {
      for (int spin = 0; spin < holes[k].length; spin++) {
        gather(c, k, spin);
      }
    }
    for (int point = 0; point < points; point++) {
      flow(c.later, later, point);
      sums.column.copyColumn(0, flows, 0, 0);
      Columns.scale(sums.column, 0, flow.re, flow.im);
      for (int k = 0; k < ways.length; k++) {
        addExchange(point, k);
      }
      sums.add(point, out);
    }
  }

  private void modulate(Matrix amplitudes, int point, double x) {
    for (int k = 0; k < ways.length; k++) {
      slopes.get(point, k, alpha).multiply(x).add(bare.get(point, k), bare.getImaginary(point, k));
      amplitudes.set(point, k, alpha.re, alpha.im);
    }
  }

  private void flow(Contractions.EqualTime now, Matrix amplitudes, int point) {
    flow.set(0, 0);
    for (int k = 0; k < ways.length; k++) {
      Way way = ways[k];
      flow.add(
          now.hop(way.created, ends[way.end][point], way.annihilated, ends[1 - way.end][point])
              .multiply(amplitudes.get(point, k, alpha)));
    }
  }

  private void gather(Contractions c, int k, int slot) {
    Way way = ways[k];
    int spin = mixesSpins ? slot : way.created;
    Matrix scaled = particles[k][slot];
    holes[k][slot].gatherRows(c.hole[spin][way.annihilated], ends[1 - way.end], points);
    scaled.gatherRows(c.particle[spin][way.created], ends[way.end], points);
    for (int site = 0; site < scaled.columns; site++) {
      Columns.multiply(scaled, site, scaled, site, origin, k);
    }
  }

  /** Unless the spins mix, only the two ways of the same spin at the origin contribute. */
  private void addExchange(int point, int k) {
    Way way = ways[k];
    int p = ends[way.end][point];
    int q = ends[1 - way.end][point];
    int created = mixesSpins ? way.created : 0;
    int annihilated = mixesSpins ? way.annihilated : 0;
    int first = mixesSpins ? 0 : k / 2 * 2;
    Columns.multiply(exchange, 0, holes[first][created], p, particles[first][annihilated], q);
    for (int other = first + 1; other < (mixesSpins ? ways.length : first + 2); other++) {
      Columns.addProduct(exchange, 0, holes[other][created], p, particles[other][annihilated], q);
    }
    Columns.add(sums.column, 0, later.get(point, k), later.getImaginary(point, k), exchange, 0);
  }
}
