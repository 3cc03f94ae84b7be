package dqmc.engine.internal.sweep;

import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.chain.Tally;
import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.field.Fields;
import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.measure.DisplacedMeter;
import dqmc.engine.internal.measure.EqualTimeMeter;
import dqmc.engine.internal.measure.Plan;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.CurrentCorrelation;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Determinant quantum Monte Carlo: one chain's fields, its sweeps and its measurements. */
public final class DeterminantSampler implements FermionSampler {
  public final Profile profile = new Profile();

  final Decoupling decoupling;

  private final UniformRandomProvider random;
  private final Slices slices;
  private final Updater updater;
  private final DriftMonitor monitor;

  private final boolean isSpaceTime;
  private final EqualTimeMeter equalTime;
  private final @Nullable DisplacedMeter displaced;
  private final GlobalMoves globalMoves;
  private Sweeper sweeper;
  private boolean stale = true;

  /** Without fields every sweep gives this same sample. */
  private double @Nullable [] freeSample;

  public DeterminantSampler(Plan plan, UniformRandomProvider random) {
    this.random = random;
    FermionModel model = plan.model;
    Algorithm algorithm = plan.algorithm;
    TimeGrid time = plan.time;
    decoupling = new Decoupling(model, time.beta(), algorithm);
    slices = randomSlices(plan, decoupling, time, random);
    updater = new Updater(slices, algorithm);
    monitor = new DriftMonitor(slices, algorithm);

    isSpaceTime = algorithm.stabilization() == Algorithm.Stabilization.SPACE_TIME;
    sweeper = newSweeper();
    equalTime = new EqualTimeMeter(plan, slices);
    int timeLines = timeLines(plan, decoupling);
    globalMoves = new GlobalMoves(slices, () -> sweeper, updater, timeLines);
    // A second origin pays only where global moves make a sweep dear, and its fields slow.
    boolean hasTwoOrigins =
        timeLines > 0
            && decoupling.oscillators().isEmpty()
            && !isSpaceTime
            && algorithm.measurementSpacing() == Algorithm.AUTOMATIC
            && !slices.fields.isEmpty();
    int origins =
        algorithm.tauSlices() == 0 || model.electrons().isEmpty()
            ? (hasTwoOrigins ? 2 : 1)
            : algorithm.window() / algorithm.tauSlices();
    displaced = plan.isTimeDisplaced() ? new DisplacedMeter(plan, slices, origins) : null;
  }

  static Slices randomSlices(
      Plan plan, Decoupling decoupling, TimeGrid time, UniformRandomProvider random) {
    Fields fields =
        new Fields(
            plan.model,
            decoupling,
            decoupling.determinants,
            time,
            plan.algorithm.auxiliaryField(),
            new RoughDensity(plan.model, plan.time.beta()));
    fields.all.forEach(field -> field.randomize(random));
    return new Slices(plan.model, time, plan.algorithm.kinetic(), fields);
  }

  static int timeLines(Plan plan, Decoupling decoupling) {
    int chosen = plan.algorithm.globalMoves();
    return chosen == Algorithm.AUTOMATIC ? decoupling.globalMoves() : chosen;
  }

  /** The fields, which tests read and set; {@link #setMu} makes a change known. */
  public Slices slices() {
    return slices;
  }

  @Override
  public void setMu(double mu) {
    slices.setMu(mu);
    stale = true;
  }

  @Override
  public void sweep(double @Nullable [] sample) {
    monitor.isWarming = sample == null;
    if (!slices.fields.isEmpty()) {
      for (int left = decoupling.passes(); left > 0; left--) {
        move(equalTime, left == 1 ? sample : null);
      }
    } else if (sample != null) {
      if (freeSample == null || stale) {
        freeSample = new double[sample.length];
        move(equalTime, freeSample);
      }
      System.arraycopy(freeSample, 0, sample, 0, sample.length);
    }
  }

  /** Recomputes the Green's functions with these shifts of μ for the computed spins. */
  Sweeper shift(double[] shifts) {
    slices.setMu(slices.model.mu() + shifts[0], slices.model.mu() + shifts[shifts.length - 1]);
    sweeper.restart();
    stale = false;
    return sweeper;
  }

  /**
   * One sweep of fields that may be far from equilibrium, which considers this share of the moves.
   */
  Sweeper push(EqualTimeMeter meter, double @Nullable [] sample, double eagerness) {
    monitor.isLenient = true;
    updater.eagerness = eagerness;
    move(meter, sample);
    updater.eagerness = 1;
    monitor.isLenient = false;
    return sweeper;
  }

  void randomize() {
    slices.fields.forEach(field -> field.randomize(random));
    stale = true;
  }

  /** Replaces the workspace, which a push may have filled with infinities. */
  void renew() {
    int position = sweeper.position();
    sweeper = newSweeper();
    sweeper.setPosition(position);
    stale = true;
  }

  private Sweeper newSweeper() {
    return isSpaceTime
        ? new SpaceTimeSweeper(slices, updater, monitor, profile)
        : new DecompositionSweeper(slices, updater, monitor, profile);
  }

  /** One sweep of a warm-up, which the meter measures if there is a sample. */
  Sweeper warm(EqualTimeMeter meter, double @Nullable [] sample) {
    monitor.isWarming = true;
    move(meter, sample);
    return sweeper;
  }

  private void move(EqualTimeMeter meter, double @Nullable [] sample) {
    profile.begin();

    if (monitor.review() || stale) {
      sweeper.restart();
      stale = false;
    }
    profile.end(Phase.STABILIZING);
    updater.draw(random, 0, slices.count);
    if (sample != null) {
      meter.draw(random);
    }
    profile.end(Phase.UPDATES);
    sweeper.sweep(sample == null ? null : meter);
    if (updater.eagerness == 1) {
      globalMoves.run(random, monitor.isWarming);
    }
    profile.end(Phase.GLOBAL_MOVES);
    if (sample != null) {
      meter.drainInto(sample);
      if (displaced != null && meter.equals(equalTime)) {
        measure(displaced);
        displaced.drainInto(sample);
      }
      profile.end(Phase.MEASURING);
    }
  }

  /** The passes of a ground state follow each other in its window. Otherwise time is cyclic. */
  private void measure(DisplacedMeter meter) {
    boolean isCyclic = slices.model.electrons().isEmpty();
    for (int origin = 0; origin < meter.origins; origin++) {
      if (isCyclic && origin > 0) {
        roll(slices.count / meter.origins);
      }
      int start =
          isCyclic ? 0 : (slices.count - meter.origins * meter.length) / 2 + origin * meter.length;
      meter.begin(start, random);
      sweeper.measure(meter, start);
    }
    sweeper.endMeasuring();
  }

  private void roll(int count) {
    for (int f = 0; f < slices.fields.size(); f++) {
      slices.fields.get(f).roll(count, slices.count);
    }
    sweeper.setPosition(0);
    sweeper.restart();
  }

  @Override
  public Tally tally() {
    return tally(updater, globalMoves, monitor);
  }

  static Tally tally(Updater updater, GlobalMoves globalMoves, DriftMonitor monitor) {
    return new Tally(
        updater.proposed,
        updater.accepted,
        globalMoves.proposed,
        globalMoves.accepted,
        monitor.worst(),
        monitor.blocks.slices() / (double) monitor.blocks.count());
  }

  @Override
  public void save(StateWriter out) {
    out.counts(updater.proposed, updater.accepted, globalMoves.proposed, globalMoves.accepted);
    out.integers(sweeper.position());
    monitor.save(out);
    slices.fields.forEach(field -> field.save(out));
    // Without fields, only the first sweep of a chain computes anything.
    out.array(freeSample == null ? new double[0] : freeSample);
  }

  static void restoreCounts(StateReader in, Updater updater, GlobalMoves globalMoves) {
    updater.proposed = in.count();
    updater.accepted = in.count();
    globalMoves.proposed = in.count();
    globalMoves.accepted = in.count();
  }

  @Override
  public void restore(StateReader in) {
    restoreCounts(in, updater, globalMoves);
    sweeper.setPosition(in.integer(0, slices.count) == 0 ? 0 : slices.count);
    monitor.restore(in);
    slices.fields.forEach(field -> field.restore(in));
    double[] sample = in.array();
    freeSample = sample.length == 0 ? null : sample;
    stale = freeSample == null;
  }

  /** An estimate of a chain's matrices and fields, in bytes, made without allocating them. */
  public static double memory(Plan plan) {
    FermionModel model = plan.model;
    TimeGrid time = plan.time;
    Algorithm algorithm = plan.algorithm;
    Decoupling decoupling = new Decoupling(model, time.beta(), algorithm);
    Fields fields =
        new Fields(
            model,
            decoupling,
            decoupling.determinants,
            new TimeGrid(time.dtau(), 1),
            algorithm.auxiliaryField(),
            () -> model.flavors() / 2.0);
    int spins = decoupling.symmetry().spins();
    double interval =
        DriftMonitor.expectedInterval(
            Slices.spread(model, time.dtau(), fields.all), algorithm.maxDrift());
    if (algorithm.blockSlices() != Algorithm.AUTOMATIC) {
      interval = Math.min(interval, algorithm.blockSlices());
    }
    double blocks = Math.ceil(time.slices() / interval);
    double matrices =
        algorithm.stabilization() == Algorithm.Stabilization.SPACE_TIME
            ? 5 * spins * blocks * blocks
            : spins * (2.5 * blocks + 7);
    matrices +=
        algorithm
            .constrainedPath()
            .map(
                path ->
                    12.0 * path.walkers()
                        + 5 * blocks
                        + 2.0 * path.walkers() * time.slices() / model.sites())
            .orElse(0.0);
    matrices +=
        18
            + (plan.isTimeDisplaced() ? (model.electrons().isPresent() ? 30 : 20) : 0)
            + 1.5 * plan.probes().size();
    matrices += plan.responses.aboutDensity().isPresent() ? 24 : 0;
    // A complex exponential stands beside its transpose, and each spin may have its own.
    matrices +=
        model.hamiltonian().hasLikeHops(false) || model.layout().mixesSpins()
            ? (model.isComplex() ? 4 : 0)
            : 12;
    matrices +=
        plan.probes().stream()
                .filter(probe -> probe.quantity() instanceof CurrentCorrelation)
                .count()
            * 8.0
            * CurrentCorrelation.links(model).size();
    matrices *= decoupling.isComplex() ? 2 : 1;
    double perSlice =
        fields.all.stream().mapToDouble(f -> 8.0 * f.values.length).sum()
            + fields.stages.stream()
                .flatMap(stage -> stage.parts().stream())
                .mapToDouble(Part::draws)
                .sum();
    double normalModes =
        decoupling
            .oscillators()
            .filter(o -> o.vibration.dispersion() != 0)
            .map(o -> 3.0 * o.count() * o.count())
            .orElse(0.0);
    int size = model.layout().size();
    return Double.BYTES * (matrices * size * (size + 8.0) + perSlice * time.slices() + normalModes);
  }
}
