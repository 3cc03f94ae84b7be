package dqmc.engine;

import dqmc.engine.internal.chain.BinAccumulator;
import dqmc.engine.internal.chain.Responses;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.sweep.ConstrainedPathSampler;
import dqmc.engine.internal.sweep.DeterminantSampler;
import dqmc.engine.internal.sweep.FermionSampler;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Holstein;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.PhononCorrelation;
import dqmc.engine.observable.Phonons;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Timing;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A determinant simulation. A sample holds the sign, two weights, and then the probes in order,
 * each multiplied by its weight: an average is the sum of its column over the sum of its weight
 * column. A weight is the sign times a bounded factor that keeps the variance finite.
 */
public final class FermionSimulation implements Simulation {
  /** The column of the sign. */
  public static final int SIGN = 0;

  /** The column of the weight of the equal-time measurements. */
  public static final int WEIGHT = 1;

  /** The column of the weight of all other measurements. */
  public static final int DISPLACED_WEIGHT = 2;

  public static final int MAX_SITES = 16_384;
  public static final int MAX_VALUES = 3_000_000;

  private final FermionModel model;
  private final TimeGrid time;
  private final Algorithm algorithm;
  private final Map<Probe, Integer> columns = new LinkedHashMap<>();
  private final int width;
  private final Responses responses;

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
    this.responses = responses;
    this.model = model;
    this.time = time;
    this.algorithm = algorithm;
    long next = DISPLACED_WEIGHT + 1;
    for (Probe probe : new LinkedHashSet<>(probes)) {
      columns.put(probe, (int) next);
      next += probe.size(model, time);
      if (next > MAX_VALUES) {
        throw new IllegalArgumentException(
            "the measured tables hold more than the limit of "
                + MAX_VALUES
                + " values; measure fewer functions of tau or of site pairs");
      }
    }
    width = (int) next;
    Slices.checkRange(model, model.mu(), time.dtau());
    checkCombination();
  }

  private void checkCombination() {
    boolean spaceTime = algorithm.stabilization() == Algorithm.Stabilization.SPACE_TIME;
    if (model.electrons().isPresent()) {
      refuseIf(
          !(model.interaction() instanceof Hubbard), "groundState", "models other than hubbard");
      refuseIf(isTimeDisplaced(), "groundState", "unequal-time observables");
      refuseIf(spaceTime, "groundState", "stabilization = spaceTime");
      refuseIf(model.zeeman() != 0, "groundState", "zeeman");
      refuseIf(time.slices() % 2 != 0, "groundState", "an odd number of slices");
    }
    if (algorithm.constrainedPath().isPresent()) {
      refuseIf(
          !(model.interaction() instanceof Hubbard hubbard) || hubbard.v() != 0,
          "constrainedPath",
          "V, or models other than hubbard");
      refuseIf(model.electrons().isPresent(), "constrainedPath", "groundState");
      refuseIf(spaceTime, "constrainedPath", "stabilization = spaceTime");
      refuseIf(
          algorithm.auxiliaryField() == Algorithm.AuxiliaryField.GAUSSIAN,
          "constrainedPath",
          "auxiliaryField = gaussian");
      refuseIf(algorithm.globalMoves() > 0, "constrainedPath", "globalMoves");
    }
    refuseIf(
        !(model.interaction() instanceof Holstein)
            && columns.keySet().stream()
                .anyMatch(
                    p ->
                        p.quantity() instanceof Phonons
                            || p.quantity() instanceof PhononCorrelation),
        "a model without phonons",
        "phonon observables");
  }

  private static void refuseIf(boolean condition, String method, String what) {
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
    return model;
  }

  public TimeGrid time() {
    return time;
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  public List<Probe> probes() {
    return List.copyOf(columns.keySet());
  }

  /** The first column of a probe. */
  public int column(Probe probe) {
    Integer column = columns.get(probe);
    if (column == null) {
      throw new IllegalArgumentException("this simulation does not measure " + probe);
    }
    return column;
  }

  public boolean isTimeDisplaced() {
    return columns.keySet().stream().anyMatch(probe -> probe.timing() != Timing.EQUAL);
  }

  /** Internal. */
  public Responses responses() {
    return responses;
  }

  /** Internal: the distance from a column to its response to μ. */
  public int chargeResponseOffset() {
    return width;
  }

  /** Internal: the distance from a column to its product with the population's ln weight. */
  public int populationResponseOffset() {
    return width() - width;
  }

  @Override
  public int width() {
    return width * (1 + responses.blocks());
  }

  @Override
  public double memory() {
    // The bins stand three times while a checkpoint is made.
    return DeterminantSampler.memory(this) + 3.0 * Double.BYTES * BinAccumulator.MAX_BINS * width();
  }

  @Override
  public FermionSampler sampler(UniformRandomProvider random) {
    return algorithm
        .constrainedPath()
        .<FermionSampler>map(path -> new ConstrainedPathSampler(this, path, random))
        .orElseGet(() -> new DeterminantSampler(this, random));
  }
}
