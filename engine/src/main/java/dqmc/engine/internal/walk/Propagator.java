package dqmc.engine.internal.walk;

import dqmc.engine.internal.field.DiscreteField;
import dqmc.engine.internal.field.GaussianField;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.ColumnReduction;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Applies e^{−ΔτK/2} e^{−ΔτV} e^{−ΔτK/2} to a walker, with fields that favor its overlap with the
 * trial state (Zhang, Carlson and Gubernatis, Phys. Rev. B 55, 7464).
 *
 * <p>U has Hirsch's field, which is drawn site by site. V has a Gaussian one on each bond, from V a
 * b = −|V|(a ∓ b)²/2 + |V|(a² + b²)/2 with a = n − 1. The last term adds |V| to each site's U.
 */
final class Propagator {
  /** What a step does besides moving the walker. */
  enum Regime {
    CONSTRAINED,
    RECORDED,
    RELEASED
  }

  final Guide guide;

  private final FermionModel model;
  private final double dtau;
  private final List<Hopping> hopping;
  private final List<Term.Densities> bonds;
  private final UniformRandomProvider random;

  /** The factor of a site on each spin less 1, and on the weight, by 2 × site + (s + 1)/2. */
  private final double[] upDeltas;

  private final double[] downDeltas;
  private final double[] bosonic;

  private final double[][] factors;
  private final double[] charges;
  private final Matrix[] scratch;
  private final Matrix[] tall;
  private final ColumnReduction[] reductions;
  private final LogDeterminant determinant = new LogDeterminant();
  private final Scalar minus = new Scalar();
  private final Scalar plus = new Scalar();

  Propagator(
      FermionModel model,
      double dtau,
      Algorithm.Kinetic kinetic,
      List<Slater> trial,
      UniformRandomProvider random) {
    this.model = model;
    this.dtau = dtau;
    this.random = random;
    guide = new Guide(model.layout(), trial);
    hopping = Hopping.of(model, dtau, kinetic);
    bonds = model.potential().of(Term.Densities.class);
    int sites = model.sites();
    charges = new double[sites];
    double[] u = IntStream.range(0, sites).mapToDouble(model.potential()::onSite).toArray();
    for (Term.Densities bond : bonds) {
      u[bond.site()] += Math.abs(bond.v());
      u[bond.partner()] += Math.abs(bond.v());
    }
    upDeltas = new double[2 * sites];
    downDeltas = new double[2 * sites];
    bosonic = new double[2 * sites];
    for (int k = 0; k < 2 * sites; k++) {
      double field = (2 * (k % 2) - 1) * DiscreteField.lambda(dtau * Math.abs(u[k / 2]));
      upDeltas[k] = Math.expm1(field - dtau * level(k / 2, 0));
      downDeltas[k] = Math.expm1((u[k / 2] < 0 ? field : -field) - dtau * level(k / 2, 1));
      bosonic[k] = u[k / 2] < 0 ? Math.exp(-field) : 1;
    }
    tall = Slater.zero(model).sectors().toArray(Matrix[]::new);
    scratch = new Walker(Slater.zero(model)).kets.toArray(Matrix[]::new);
    reductions =
        IntStream.range(0, tall.length)
            .mapToObj(s -> new ColumnReduction(tall[s].columns))
            .toArray(ColumnReduction[]::new);
    factors = new double[tall.length][model.layout().size()];
  }

  private double level(int site, int spin) {
    return model.potential().centerLevel(Mode.of(site, spin)) - model.hamiltonian().center();
  }

  /** Makes so many steps. A walker that survives is then the guide's ket. */
  void advance(Walker walker, int steps, Regime regime) {
    for (int step = 0; step <= steps && walker.isAlive(); step++) {
      for (int s = 0; s < tall.length; s++) {
        Hopping own = hopping.get(s);
        (step == 0 || step == steps ? own.half() : own.full())
            .transposed()
            .apply(walker.kets.get(s), scratch[s]);
      }
      weigh(walker, regime);
      if (step < steps && walker.isAlive()) {
        interact(walker, regime);
      }
    }
  }

  /** The weight takes the ratio r of overlaps. The constraint keeps max(0, Re r) of that. */
  private void weigh(Walker walker, Regime regime) {
    guide.load(walker.kets);
    Scalar turn = plus.set(walker.overlapPhase).conjugate().multiply(guide.phase);
    walker.logWeight += guide.logOverlap - walker.logOverlap;
    if (regime == Regime.RELEASED) {
      walker.phase.multiply(turn);
    } else if (turn.re != 1) {
      walker.logWeight += Math.log(Math.max(0, turn.re));
    }
    if (Double.isNaN(walker.logWeight)) {
      walker.logWeight = Double.NEGATIVE_INFINITY;
    }
    walker.logOverlap = guide.logOverlap;
    walker.overlapPhase.set(guide.phase);
  }

  private void interact(Walker walker, Regime regime) {
    double growth = 1;
    determinant.reset();
    for (int site = 0; site < charges.length && growth > 0; site++) {
      growth *= drawSite(site, walker, regime == Regime.RELEASED);
    }
    walker.logWeight += growth > 0 ? Math.log(growth) : Double.NEGATIVE_INFINITY;
    walker.logOverlap += determinant.logMagnitude();
    determinant.turn(walker.overlapPhase);
    for (int b = 0; b < bonds.size(); b++) {
      walker.logWeight += drawBond(bonds.get(b));
    }
    for (int s = 0; s < factors.length; s++) {
      Columns.scale(walker.kets.get(s), factors[s]);
    }
    if (regime == Regime.RECORDED) {
      double[][] kept = new double[factors.length][];
      Arrays.setAll(kept, s -> factors[s].clone());
      walker.trail = new Walker.Trail(kept, walker.trail);
    }
  }

  /**
   * Returns the factor on the weight. A choice that would cross a node is never made, but its
   * negative ratio still lowers the weight. That mirror image keeps the error of the step small.
   */
  private double drawSite(int site, Walker walker, boolean isReleased) {
    guide.lookAt(site);
    charges[site] = Math.max(-1, Math.min(1, guide.up.re + guide.down.re - 1));
    int k = 2 * site;
    guide.ratio(upDeltas[k], downDeltas[k], minus);
    guide.ratio(upDeltas[k + 1], downDeltas[k + 1], plus);
    double low = bosonic[k] * (isReleased ? minus.abs() : minus.re);
    double high = bosonic[k + 1] * (isReleased ? plus.abs() : plus.re);
    double chance = Math.max(0, low);
    double total = chance + Math.max(0, high);
    boolean isMinus = random.nextDouble() * total < chance;
    k += isMinus ? 0 : 1;
    Scalar ratio = isMinus ? minus : plus;
    determinant.multiply(ratio);
    if (isReleased) {
      walker.phase.multiply(ratio.normalize());
    }
    guide.rescale(site, upDeltas[k], downDeltas[k]);
    factors[0][site] = 1 + upDeltas[k];
    factors[factors.length - 1][downIndex(site)] = 1 + downDeltas[k];
    return (low + high) / 2;
  }

  private int downIndex(int site) {
    return factors.length == 1 ? charges.length + site : site;
  }

  /**
   * The field's mean is shifted to where the overlap grows. Returns ln of the factor on the weight.
   */
  private double drawBond(Term.Densities bond) {
    double coupling = Math.sqrt(dtau * Math.abs(bond.v()));
    double sign = -Math.signum(bond.v());
    double shift = coupling * (charges[bond.site()] + sign * charges[bond.partner()]);
    double noise = GaussianField.normal(random.nextDouble(), random.nextDouble());
    double exponent = coupling * (shift + noise);
    multiplyCharge(bond.site(), Math.exp(exponent));
    multiplyCharge(bond.partner(), Math.exp(sign * exponent));
    return -shift * (noise + shift / 2) - (1 + sign) * exponent;
  }

  private void multiplyCharge(int site, double factor) {
    factors[0][site] *= factor;
    factors[factors.length - 1][downIndex(site)] *= factor;
  }

  /** Recombines the orbitals of a walker, so that they stay independent. */
  void stabilize(Walker walker) {
    determinant.reset();
    for (int s = 0; s < tall.length; s++) {
      stabilize(walker.kets.get(s), s);
    }
    walker.logOverlap -= determinant.logMagnitude();
    determinant.turn(walker.overlapPhase.conjugate());
    walker.overlapPhase.conjugate();
  }

  private void stabilize(Matrix rows, int sector) {
    tall[sector].transposeFrom(rows);
    reductions[sector].reduce(tall[sector], tall[sector].paddedRows, determinant);
    rows.transposeFrom(tall[sector]);
  }

  /** Takes a bra from the end of a trail to its start, up to a factor. */
  void propagateBack(Matrix bra, int sector, Walker.Trail end, int stableSteps) {
    int count = 0;
    for (Walker.Trail step = end; step != null; step = step.before()) {
      Hopping own = hopping.get(sector);
      (count == 0 ? own.half() : own.full()).apply(bra, scratch[sector]);
      Columns.scale(bra, step.factors()[sector]);
      if (++count % stableSteps == 0) {
        stabilize(bra, sector);
      }
    }
    hopping.get(sector).half().apply(bra, scratch[sector]);
  }
}
