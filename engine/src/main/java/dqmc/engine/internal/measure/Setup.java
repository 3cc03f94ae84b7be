package dqmc.engine.internal.measure;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.ensemble.Ensemble;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.PhononCorrelation;
import dqmc.engine.observable.Phonons;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Timing;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a chain samples, and where in a sample each probe goes. Immutable. */
public final class Setup {
  public static final int SIGN = 0;
  public static final int WEIGHT = 1;
  public static final int DISPLACED_WEIGHT = 2;
  public static final int MAX_VALUES = 3_000_000;

  private static final int RELEASE_POINTS = 10;

  public final FermionModel model;

  /** The model with the counterterms of a corrected step, which only the weight sees. */
  public final FermionModel sampled;

  public final Ensemble ensemble;
  public final TimeGrid time;

  /** The times of functions of τ, which in a ground state are fewer than those of the path. */
  public final TimeGrid span;

  public final Algorithm algorithm;
  public final Responses responses;
  private final Map<Probe, Integer> columns = new LinkedHashMap<>();
  private final int block;

  public Setup(
      FermionModel model,
      TimeGrid time,
      Algorithm algorithm,
      List<Probe> probes,
      Responses responses) {
    this.model = model;
    this.time = time;
    this.algorithm = algorithm;
    sampled = model.with(algorithm.counterterms());
    ensemble = Ensemble.of(model);
    span = ensemble.span(time, algorithm);
    this.responses = responses;
    long next = DISPLACED_WEIGHT + 1;
    for (Probe probe : new LinkedHashSet<>(probes)) {
      if (probe.quantity() instanceof Phonons || probe.quantity() instanceof PhononCorrelation) {
        Phonons.of(model); // Refuses a model that has none.
      }
      columns.put(probe, (int) next);
      next += probe.size(model, span);
      if (next > MAX_VALUES) {
        throw new IllegalArgumentException(
            "the measured tables hold more than the limit of "
                + MAX_VALUES
                + " values; measure fewer functions of tau or of site pairs");
      }
    }
    block = (int) next;
  }

  /** The slices on which a chain measures. */
  public int window() {
    return ensemble.window(time, algorithm);
  }

  public Decoupling decoupling() {
    return new Decoupling(sampled, time.beta(), algorithm);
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

  /** 0 without snapshots. */
  public int picturesPerSweep() {
    return columns.keySet().stream()
        .mapToInt(probe -> probe.quantity() instanceof Snapshots own ? own.perSweep() : 0)
        .max()
        .orElse(0);
  }

  /** The distance from a column to its response to μ. */
  public int chargeResponseOffset() {
    return block;
  }

  /** The distance from a column to its product with the population's ln weight. */
  public int populationResponseOffset() {
    return width() - block;
  }

  /** Whether the chains are walks: the constrained path in a ground state. */
  public boolean isWalk() {
    return algorithm.constrainedPath().isPresent() && !ensemble.isCyclic();
  }

  /** The column of the weight of a walk's mixed estimate. Its product with the energy follows. */
  public int mixedColumn() {
    return block;
  }

  /** The slices after which a released walk is measured. */
  public int[] releaseSlices() {
    int slices = algorithm.guidance().releaseSlices();
    int points = Math.min(RELEASE_POINTS, slices);
    return IntStream.rangeClosed(1, points).map(k -> (int) ((long) k * slices / points)).toArray();
  }

  /** The first of three columns for one of the {@link #releaseSlices}: Σ|w|, Σw and ΣwE. */
  public int releaseColumn(int point) {
    return block + 2 + 3 * point;
  }

  public int width() {
    return isWalk() ? releaseColumn(releaseSlices().length) : block * (1 + responses.blocks());
  }
}
