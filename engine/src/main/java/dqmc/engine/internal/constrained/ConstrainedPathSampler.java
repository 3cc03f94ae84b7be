package dqmc.engine.internal.constrained;

import dqmc.engine.Statistics;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.field.Fields;
import dqmc.engine.internal.field.PathField;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.hopping.MeanField;
import dqmc.engine.internal.measure.DisplacedMeter;
import dqmc.engine.internal.measure.EqualTimeMeter;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.method.FermionSampler;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.path.Regime;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * The constrained-path approximation. A sweep measures one finished walker at all times, and a new
 * population is grown when all have been measured. Populations are independent, so there is no
 * warm-up.
 *
 * <p>Every population counts alike, although an unbiased average would weight each by the product Z
 * of its mean weights. To first order that changes an average by its covariance with ln Z, for
 * which a sample can hold the products.
 */
public final class ConstrainedPathSampler implements FermionSampler {
  private final UniformRandomProvider random;
  private final FermionModel model;
  private final double dtau;
  private final double trialDensity;
  private final double trialMu;
  private final PathField field;
  private final Path path;
  private final Population population;

  private final EqualTimeMeter equalTime;
  private final @Nullable DisplacedMeter displaced;

  /** 0 unless samples hold the products with ln Z. */
  private final int responseOffset;

  private int next;

  public ConstrainedPathSampler(
      Setup setup, Algorithm.ConstrainedPath settings, UniformRandomProvider random) {
    this.random = random;
    model = setup.sampled;
    responseOffset = setup.responses.toPopulation() ? setup.populationResponseOffset() : 0;
    TimeGrid time = setup.time;
    dtau = time.dtau();
    trialDensity = settings.trialDensity().orElseGet(() -> MeanField.density(model, time.beta()));
    trialMu = MeanField.chemicalPotential(model, time.beta(), trialDensity);
    field = new PathField(model, time);
    Slices slices = new Slices(model, time, setup.algorithm.kinetic(), new Fields(model, field));
    path = new Path(slices, setup.algorithm, 0);
    population = new Population(path, field, settings.walkers());
    equalTime = new EqualTimeMeter(setup, slices);
    displaced = setup.isTimeDisplaced() ? new DisplacedMeter(setup, slices, 1) : null;
    setMu(model.mu());
  }

  /** The trial slice e^{Δτ(μ_T − ε − U n_T/2)} stays as it is. */
  @Override
  public void setMu(double mu) {
    path.setMu(mu);
    for (int site = 0; site < model.sites(); site++) {
      field.setTrial(
          site,
          Math.exp(
              dtau * (trialMu - mu + (1 - trialDensity) * model.potential().onSite(site) / 2)));
    }
  }

  @Override
  public boolean followsMu() {
    return next == 0;
  }

  @Override
  public void sweep(double @Nullable [] sample) {
    if (sample == null) {
      return;
    }
    if (next == 0) {
      population.grow(random);
    }
    System.arraycopy(population.fields(next), 0, field.values, 0, field.values.length);
    next = (next + 1) % population.size();
    path.startAt(path.slices.count);
    path.read(Regime.SAMPLING, equalTime);
    equalTime.drainInto(sample);
    if (displaced != null) {
      path.measure(displaced, 0);
      path.endMeasuring();
      displaced.drainInto(sample);
    }
    for (int i = 0; responseOffset > 0 && responseOffset + i < sample.length; i++) {
      sample[responseOffset + i] = population.logWeight * sample[i];
    }
  }

  @Override
  public Statistics statistics() {
    return path.statistics();
  }

  @Override
  public void save(StateWriter out) {
    out.integers(next);
    if (responseOffset > 0) {
      out.numbers(population.logWeight);
    }
    path.monitor.save(out);
    IntStream.range(next, next == 0 ? 0 : population.size())
        .forEach(walker -> out.array(population.fields(walker)));
  }

  @Override
  public void restore(StateReader in) {
    next = in.integer(0, population.size() - 1);
    if (responseOffset > 0) {
      population.logWeight = in.number();
    }
    path.monitor.restore(in);
    IntStream.range(next, next == 0 ? 0 : population.size())
        .forEach(walker -> in.fill(population.fields(walker)));
  }
}
