package dqmc.engine.internal.sectors;

import dqmc.engine.internal.chain.Excursion;
import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.path.Regime;
import dqmc.engine.internal.reweighted.ReweightedSampler;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A warm-up that looks into the neighboring sectors of charge and spin.
 *
 * <p>At a low temperature the fields open a gap around μ that keeps N↑ and N↓ where they are, in
 * the right sector or not. So each chain is pushed into a neighbor, each to another side first, and
 * let go. If it does not come back, the two energies are compared. It moves on to a neighbor that
 * is lower, returns from one that is clearly higher, and stays on its own side in a doubt, so that
 * the chains then disagree. Where the numbers stand still, it goes on to try the other sides.
 */
public final class Scout {
  /** A shorter warm-up has no room for this. */
  private static final int LEAST_WARMUP = 100;

  /** The mean square distance from a whole number below which a charge or spin stands still. */
  private static final double STILL = 0.1;

  /** The stages, with their lengths in units. */
  private static final int SETTLING = 0;

  private static final int AT_HOME = 1;
  private static final int HELD = 2;
  private static final int RELEASED = 3;
  private static final int DONE = 4;
  private static final int[] UNITS = {4, 6, 4, 7};

  /** The sweeps in a row that must end in the neighbor before the chain is let go. */
  private static final int HELD_SWEEPS = 4;

  private static final int RAMP_SWEEPS = 10;

  /** A warm-up has room for about two excursions, and a longer unit would learn no more. */
  private static final int UNITS_OF_A_WARMUP = 40;

  private static final int LONGEST_UNIT = 25;

  /** The error that stands for a difference of energies that was lost. */
  private static final double UNKNOWN = 1e9;

  private final Path path;
  private final UniformRandomProvider random;
  private final Slices slices;
  private final Setup setup;
  private final SectorHold hold;
  private final List<List<Integer>> steps;
  private final int unit;
  private final int index;
  private final List<Excursion> excursions = new ArrayList<>();

  private GrandEnergy energy;
  private int left;
  private int stage;
  private int elapsed;
  private int held;
  private int visits;

  /** The visit at which all sides of the present sector will have been seen. */
  private int lastVisit;

  private final double[][] homeFields;
  private final double[] homeEnergy = new double[GrandEnergy.SUMS];
  private final double[] awayEnergy = new double[GrandEnergy.SUMS];

  /** The sums of the charge, the spin and their squares, at home and then away. */
  private final double[] home = new double[4];

  private final double[] away = new double[4];

  /**
   * A scout for a warm-up of this length, if the sampler has fields that a change of μ or h can
   * push.
   */
  public static @Nullable Scout of(Sampler sampler, int warmup, int index) {
    return warmup >= LEAST_WARMUP
            && sampler instanceof ReweightedSampler own
            && own.setup.ensemble.isCyclic()
            && !own.path.slices.fields.isEmpty()
            && !own.setup.model.potential().has(Term.Exchange.class)
        ? new Scout(own, warmup, index)
        : null;
  }

  private Scout(ReweightedSampler sampler, int warmup, int index) {
    path = sampler.path;
    random = sampler.random;
    this.index = index;
    setup = sampler.setup;
    slices = path.slices;
    energy = new GrandEnergy(setup, slices);
    hold = new SectorHold(path, setup.time.beta());
    steps = steps(slices);
    unit = Math.min(warmup / UNITS_OF_A_WARMUP, LONGEST_UNIT);
    // The last tenth is for the chain to settle where it is left.
    left = warmup - warmup / 10;
    lastVisit = steps.size();
    homeFields = slices.fields.stream().map(f -> f.values.clone()).toArray(double[][]::new);
  }

  /**
   * The steps in N↑ and N↓. Attraction binds pairs, and repulsion binds flipped spins; all else
   * costs two single electrons. Without a field, one spin stands for both. Where one sector stands
   * for all, a step counts its electrons.
   */
  private static List<List<Integer>> steps(Slices slices) {
    List<List<Integer>> ways = new ArrayList<>();
    DoubleSummaryStatistics repulsion =
        IntStream.range(0, slices.model.sites())
            .mapToDouble(slices.model.potential()::onSite)
            .summaryStatistics();
    boolean computesBoth = slices.symmetry == SpinSymmetry.NONE;
    boolean isMixed = slices.symmetry == SpinSymmetry.MIXED;
    boolean mayBind = !slices.model.potential().added.twoBody.isEmpty();
    if (isMixed) {
      ways.add(List.of(2, 2));
    }
    if (computesBoth
        ? mayBind || repulsion.getMin() < 0 || repulsion.getMax() == 0
        : !slices.symmetry.swapsHoles()
            && !(isMixed && slices.model.hasSpinMirror() && slices.determinants.cancelPhases())) {
      ways.add(List.of(1, 1));
    }
    if (computesBoth ? mayBind || repulsion.getMax() > 0 : slices.symmetry.swapsHoles()) {
      ways.add(List.of(1, -1));
    }
    if (computesBoth) {
      ways.add(List.of(1, 0));
    }
    if (computesBoth && !slices.model.hasSpinMirror()) {
      ways.add(List.of(0, 1));
    }
    return ways.stream().flatMap(way -> Stream.of(way, List.of(-way.get(0), -way.get(1)))).toList();
  }

  public boolean isDone() {
    return stage == DONE;
  }

  public List<Excursion> excursions() {
    return List.copyOf(excursions);
  }

  public void sweep() {
    left--;
    elapsed++;
    if (stage == HELD) {
      hold.relax();
    }
    boolean measures = stage == AT_HOME || (stage == RELEASED && elapsed > unit);
    // A whole sweep would adapt early slices while late ones still hold the old sector. G(τ, τ′)
    // would then grow exponentially, and the charge would overshoot before μ could follow.
    double eagerness = stage == HELD ? Math.min(1, elapsed / (double) RAMP_SWEEPS) : 1;
    path.sweep(
        stage < HELD ? Regime.WARMING : Regime.PUSHED,
        eagerness,
        measures ? energy.meter : null,
        random);
    double[] now = chargeAndSpin();
    if (!Double.isFinite(now[0] + path.logDeterminants())) {
      abandon();
      return;
    }
    if (measures) {
      energy.addTo(stage == AT_HOME ? homeEnergy : awayEnergy);
      double[] sums = stage == AT_HOME ? home : away;
      Arrays.setAll(sums, k -> sums[k] + (k < 2 ? now[k] : now[k - 2] * now[k - 2]));
    }
    held = stage == HELD && 2 * elapsed > RAMP_SWEEPS && hold.isMet() ? held + 1 : 0;
    if (held == HELD_SWEEPS) {
      release();
    } else if (stage == RELEASED && isHome(now)) {
      record(elapsed, 0, 0);
      if (changesWhatIsStill()) {
        returnHome();
      } else {
        depart(now);
      }
    } else if (elapsed == UNITS[stage] * unit) {
      endStage(now);
    }
  }

  private void endStage(double[] now) {
    switch (stage) {
      case SETTLING -> enter(AT_HOME);
      case AT_HOME -> depart(now);
      case HELD -> release();
      default -> compare(now);
    }
  }

  private void enter(int next) {
    stage = next;
    elapsed = 0;
    held = 0;
  }

  /** Whether all sectors have the same number of electrons, so that there is no spin. */
  private boolean isSingle() {
    return slices.spins() == 1 && !slices.symmetry.swapsHoles();
  }

  private double[] chargeAndSpin() {
    double up = path.electrons(0);
    if (isSingle()) {
      return new double[] {up * slices.determinants.power(), 0};
    }
    double down = slices.symmetry.swapsHoles() ? slices.size - up : path.electrons(1);
    return new double[] {up + down, up - down};
  }

  /** The charge (0) or the spin (1) at home; NaN unless it stands still at a whole number. */
  private double still(int which) {
    double mean = home[which] / homeEnergy[0];
    double whole = Math.rint(mean);
    double distance = home[2 + which] / homeEnergy[0] - 2 * whole * mean + whole * whole;
    return distance < STILL ? whole + 0.0 : Double.NaN;
  }

  /** In such an order that four chains together soon see all sides. */
  private List<Integer> step() {
    int visit = (visits - 1) % steps.size();
    return steps.get((index + visit / 2 + visit % 2 * steps.size() / 2) % steps.size());
  }

  /** The present step in the charge (0) or the spin (1). */
  private int change(int which) {
    if (isSingle()) {
      return which == 0 ? step().get(0) * slices.determinants.power() : 0;
    }
    return step().get(0) + (which == 0 ? 1 : -1) * step().get(1);
  }

  private boolean changesWhatIsStill() {
    return (change(0) != 0 && !Double.isNaN(still(0)))
        || (change(1) != 0 && !Double.isNaN(still(1)));
  }

  private boolean isHome(double[] now) {
    int which = change(0) != 0 && !Double.isNaN(still(0)) ? 0 : 1;
    return !(Math.abs(now[which] - still(which)) > 0.5);
  }

  /** Starts the next excursion from the present fields, or ends the scouting. */
  private void depart(double[] now) {
    enter(DONE);
    while (stage == DONE && visits < lastVisit && left >= RAMP_SWEEPS + UNITS[RELEASED] * unit) {
      visits++;
      if ((visits > 1 && !changesWhatIsStill()) || leadsFurtherOut()) {
        continue;
      }
      for (int spin = 0; spin < slices.spins(); spin++) {
        hold.targets[spin] =
            Math.rint((now[0] + (spin == 0 ? 1 : -1) * now[1]) / slices.model.layout().sectors())
                + step().get(spin);
      }
      if (Arrays.stream(hold.targets).allMatch(n -> n >= 0 && n <= slices.size)) {
        copyFields(false);
        // The fields of home hold a single electron off far more than the true gap does.
        if (step().contains(0) && changesWhatIsStill()) {
          path.randomize(random);
        }
        enter(HELD);
      } else {
        record(0, -Double.MAX_VALUE, 0);
      }
    }
  }

  /**
   * If the fields that suit the neighbor still favor home, by Jensen's inequality the mean ln of
   * the neighbor's share bounds its weight. Half of one sample stands for that mean.
   */
  private void release() {
    double logShare = hold.release();
    double[] now = chargeAndSpin();
    // A chain that slips out of a sector within a sweep is not trapped there.
    if (changesWhatIsStill() && isHome(now)) {
      record(0, held == HELD_SWEEPS ? logShare / 2 : 0, 0);
      returnHome();
    } else {
      Arrays.fill(awayEnergy, 0);
      Arrays.fill(away, 0);
      enter(RELEASED);
    }
  }

  /** The ratio of weights is e^{−βΔE} times one of multiplicities, of at most about 2N. */
  private void compare(double[] now) {
    double gain = GrandEnergy.mean(homeEnergy) - GrandEnergy.mean(awayEnergy);
    double error = Math.sqrt(GrandEnergy.variance(homeEnergy) + GrandEnergy.variance(awayEnergy));
    if (!(Math.abs(gain) + error < UNKNOWN)) {
      gain = 0;
      error = UNKNOWN;
    }
    double entropy = Math.log(2 * slices.model.sites());
    int[] reached = {distance(0), distance(1)};
    if (reached[0] != change(0) || reached[1] != change(1)) {
      // The neighbor has not held the chain, which has slid on to another sector.
      record(unit, 0, 0);
    }
    excursions.add(
        new Excursion(
            still(0),
            still(1),
            reached[0],
            reached[1],
            Double.POSITIVE_INFINITY,
            gain + entropy,
            error));
    // Where a symmetry mirrors the sectors, the one in the middle is the best to be left in.
    int which = reached[0] == 0 ? 1 : 0;
    double offCenter = still(which) - middle(which);
    boolean isMirrored = !Double.isNaN(offCenter);
    boolean isBetter =
        isMirrored ? Math.abs(offCenter + reached[which]) < Math.abs(offCenter) : gain > 2 * error;
    if (isBetter || (!isMirrored && visits == 1 && gain > 0)) {
      System.arraycopy(awayEnergy, 0, homeEnergy, 0, homeEnergy.length);
      System.arraycopy(away, 0, home, 0, home.length);
      lastVisit = isBetter ? visits + steps.size() : visits;
      depart(now);
    } else {
      returnHome();
    }
  }

  /** Gives up after the Green's function was lost; this side stays untested. */
  private void abandon() {

    path.renew();
    energy = new GrandEnergy(setup, slices);
    Arrays.fill(hold.shifts, 0);
    returnHome();
  }

  private void returnHome() {
    copyFields(true);
    hold.apply();
    depart(chargeAndSpin());
  }

  private boolean leadsFurtherOut() {
    int which = change(0) == 0 ? 1 : 0;
    return (still(which) - middle(which)) * change(which) > 0;
  }

  /** How far the charge (0) or the spin (1) lay from home while the chain was away. */
  private int distance(int which) {
    double distance = Math.rint(away[which] / awayEnergy[0]) - still(which);
    return Double.isNaN(distance) ? change(which) : (int) distance;
  }

  /** The charge (0) or spin (1) about which the sectors are symmetric; NaN if they are not. */
  private double middle(int which) {
    FermionModel model = slices.model;
    if (which == 1) {
      return model.hasSpinMirror() ? 0 : Double.NaN;
    }
    return model.isHalfFilledBySymmetry() ? model.sites() * model.flavors() / 2.0 : Double.NaN;
  }

  private void record(double lifetime, double logWeight, double logError) {
    if (changesWhatIsStill()) {
      excursions.add(
          new Excursion(still(0), still(1), change(0), change(1), lifetime, logWeight, logError));
    }
  }

  private void copyFields(boolean back) {
    for (int f = 0; f < homeFields.length; f++) {
      double[] own = slices.fields.get(f).values;
      System.arraycopy(back ? homeFields[f] : own, 0, back ? own : homeFields[f], 0, own.length);
    }
  }

  private Stream<double[]> arrays() {
    return Stream.concat(
        Stream.of(hold.targets, hold.shifts, homeEnergy, awayEnergy, home, away),
        Arrays.stream(homeFields));
  }

  /** Writes all but the excursions, which are part of a chain's result. */
  public void save(StateWriter out) {
    out.integers(left, stage, elapsed, held, visits, lastVisit);
    arrays().forEach(out::array);
  }

  public void restore(StateReader in, List<Excursion> made) {
    excursions.addAll(made);
    left = in.integer(-UNITS[HELD] * unit, left);
    stage = in.integer(SETTLING, RELEASED);
    elapsed = in.integer(0, UNITS[stage] * unit - 1);
    held = in.integer(0, HELD_SWEEPS - 1);
    visits = in.integer(stage > AT_HOME ? 1 : 0, Excursion.MOST);
    lastVisit = in.integer(0, Excursion.MOST);
    arrays().forEach(in::fill);
  }
}
