package dqmc.engine;

import dqmc.engine.internal.chain.BinAccumulator;
import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.decoupling.Stages;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.measure.Plan;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.sweep.ConstrainedPathSampler;
import dqmc.engine.internal.sweep.DeterminantSampler;
import dqmc.engine.internal.sweep.FermionSampler;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.PhononCorrelation;
import dqmc.engine.observable.Phonons;
import dqmc.engine.observable.Probe;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A determinant simulation. A sample holds the sign, two weights, and then the probes in order,
 * each multiplied by its weight: an average is the sum of its column over the sum of its weight
 * column. A weight is the sign times a bounded factor that keeps the variance finite. Where weights
 * are complex, their phase stands for the sign, and the columns hold the real parts of the
 * products.
 */
public final class FermionSimulation implements Simulation {
  /** The column of the sign. */
  public static final int SIGN = Plan.SIGN;

  /** The column of the weight of the equal-time measurements. */
  public static final int WEIGHT = Plan.WEIGHT;

  /** The column of the weight of all other measurements. */
  public static final int DISPLACED_WEIGHT = Plan.DISPLACED_WEIGHT;

  public static final int MAX_SITES = 16_384;
  public static final int MAX_VALUES = Plan.MAX_VALUES;

  private final Plan plan;

  public FermionSimulation(
      FermionModel model, TimeGrid time, Algorithm algorithm, List<Probe> probes) {
    this(model, time, algorithm, probes, Responses.NONE);
  }

  /** Internal: with further blocks in each sample. */
  public FermionSimulation(
      FermionModel model,
      TimeGrid time,
      Algorithm algorithm,
      List<Probe> probes,
      Responses responses) {
    checkSites(model.sites());
    plan = new Plan(model, time, algorithm, probes, responses);
    Slices.checkRange(model, model.mu(), time.dtau());
    checkCombination(model, algorithm);
  }

  private void checkCombination(FermionModel model, Algorithm algorithm) {
    boolean spaceTime = algorithm.stabilization() == Algorithm.Stabilization.SPACE_TIME;
    boolean hasPhonons = model.potential().has(Term.Vibration.class);
    boolean hasSpins = model.potential().has(Term.Exchange.class);
    if (model.electrons().isPresent()) {
      refuseIf(hasPhonons || hasSpins, "groundState", "models other than hubbard");
      refuseIf(
          isTimeDisplaced() && algorithm.tauSlices() == 0,
          "groundState",
          "unequal-time observables without tauSlices");
      refuseIf(
          probes().stream().anyMatch(probe -> probe.timing().isIntegral()),
          "groundState",
          "integrals over tau");
      refuseIf(spaceTime, "groundState", "stabilization = spaceTime");
      refuseIf(model.zeeman() != 0, "groundState", "zeeman");
      refuseIf(time().slices() % 2 != 0, "groundState", "an odd number of slices");
      refuseIf(
          algorithm.window() >= time().slices(),
          "groundState",
          "a window that leaves no projection");
    }
    if (algorithm.constrainedPath().isPresent()) {
      refuseIf(
          hasPhonons || hasSpins || model.potential().has(Term.Densities.class),
          "constrainedPath",
          "V, or models other than hubbard");
      refuseIf(model.flavors() != 2, "constrainedPath", "flavors");
      refuseIf(
          !model.potential().added.twoBody.isEmpty() || !model.potential().added.isIsotropic,
          "constrainedPath",
          "added terms, other than U, site energies and hopping without spin");
      refuseIf(model.electrons().isPresent(), "constrainedPath", "groundState");
      refuseIf(spaceTime, "constrainedPath", "stabilization = spaceTime");
      refuseIf(
          algorithm.auxiliaryField() == Algorithm.AuxiliaryField.GAUSSIAN,
          "constrainedPath",
          "auxiliaryField = gaussian");
      refuseIf(algorithm.globalMoves() > 0, "constrainedPath", "globalMoves");
      refuseIf(
          model.isComplex(), "constrainedPath", "complex hopping (twist, fluxQuanta, spinOrbit)");
      refuseIf(
          new Decoupling(model, time().beta(), algorithm).isComplex(),
          "constrainedPath",
          "a channel whose field is imaginary");
    }
    if (model.flavors() != 2) {
      refuseIf(
          algorithm.channel().equals(Optional.of(Algorithm.Channel.SPIN)),
          "flavors",
          "channel = spin");
      refuseIf(
          algorithm.auxiliaryField() == Algorithm.AuxiliaryField.GAUSSIAN,
          "flavors",
          "auxiliaryField = gaussian");
    }
    refuseIf(
        spaceTime && !hasSpins && Stages.of(model).count() > 0,
        "stabilization = spaceTime",
        "ssh, a spinless V, or added terms that are not diagonal");
    refuseIf(hasSpins && spaceTime, "kondo", "stabilization = spaceTime; remove that setting");
    refuseIf(
        !hasPhonons
            && probes().stream()
                .map(Probe::quantity)
                .anyMatch(q -> q instanceof Phonons || q instanceof PhononCorrelation),
        "a model without phonons",
        "phonon observables");
  }

  static void refuseIf(boolean condition, String method, String what) {
    if (condition) {
      throw new IllegalArgumentException(method + " does not support " + what);
    }
  }

  /** Refuses a lattice above {@link #MAX_SITES}, before a model is built on it. */
  public static void checkSites(int sites) {
    if (sites > MAX_SITES) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%d sites need more than %.0f GB of memory for each chain, and the limit is %d sites; use a smaller lattice",
              sites,
              30e-9 * Double.BYTES * sites * sites,
              MAX_SITES));
    }
  }

  public FermionModel model() {
    return plan.model;
  }

  public TimeGrid time() {
    return plan.time;
  }

  public Algorithm algorithm() {
    return plan.algorithm;
  }

  public List<Probe> probes() {
    return plan.probes();
  }

  /** The first column of a probe. */
  public int column(Probe probe) {
    return plan.column(probe);
  }

  public boolean isTimeDisplaced() {
    return plan.isTimeDisplaced();
  }

  /** Internal. */
  public Plan plan() {
    return plan;
  }

  @Override
  public int width() {
    return plan.width();
  }

  @Override
  public double memory() {
    // The bins stand three times while a checkpoint is made.
    return DeterminantSampler.memory(plan) + 3.0 * Double.BYTES * BinAccumulator.MAX_BINS * width();
  }

  @Override
  public FermionSampler sampler(UniformRandomProvider random) {
    return plan.algorithm
        .constrainedPath()
        .<FermionSampler>map(path -> new ConstrainedPathSampler(plan, path, random))
        .orElseGet(() -> new DeterminantSampler(plan, random));
  }
}
