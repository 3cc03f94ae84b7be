package dqmc.engine.internal.sweep;

import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.chain.Tally;
import dqmc.engine.internal.field.Fields;
import dqmc.engine.internal.field.PathField;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.hopping.MeanField;
import dqmc.engine.internal.measure.DisplacedMeter;
import dqmc.engine.internal.measure.EqualTimeMeter;
import dqmc.engine.internal.measure.Plan;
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
  private final Slices slices;
  private final DriftMonitor monitor;
  private final Population population;
  private final Sweeper sweeper;
  private final EqualTimeMeter equalTime;
  private final @Nullable DisplacedMeter displaced;

  /** 0 unless samples hold the products with ln Z. */
  private final int responseOffset;

  private int next;

  public ConstrainedPathSampler(
      Plan plan, Algorithm.ConstrainedPath path, UniformRandomProvider random) {
    this.random = random;
    model = plan.model;
    responseOffset = plan.responses.toPopulation() ? plan.populationResponseOffset() : 0;
    TimeGrid time = plan.time;
    dtau = time.dtau();
    trialDensity = path.trialDensity().orElseGet(() -> MeanField.density(model, time.beta()));
    trialMu = MeanField.chemicalPotential(model, time.beta(), trialDensity);
    field = new PathField(model, time);
    slices = new Slices(model, time, plan.algorithm.kinetic(), new Fields(model, field));
    Updater updater = new Updater(slices, plan.algorithm);
    monitor = new DriftMonitor(slices, plan.algorithm);
    population = new Population(slices, field, updater, monitor, path.walkers());
    sweeper = new DecompositionSweeper(slices, updater, monitor, new Profile());
    equalTime = new EqualTimeMeter(plan, slices);
    displaced = plan.isTimeDisplaced() ? new DisplacedMeter(plan, slices, 1) : null;
    setMu(model.mu());
  }

  /** The trial slice e^{Δτ(μ_T − ε − U n_T/2)} stays as it is. */
  @Override
  public void setMu(double mu) {
    slices.setMu(mu);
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
    System.arraycopy(population.path(next), 0, field.values, 0, field.values.length);
    next = (next + 1) % population.size();
    sweeper.setPosition(slices.count);
    sweeper.restart();
    sweeper.sweep(equalTime);
    equalTime.drainInto(sample);
    if (displaced != null) {
      sweeper.measure(displaced, 0);
      sweeper.endMeasuring();
      displaced.drainInto(sample);
    }
    for (int i = 0; responseOffset > 0 && responseOffset + i < sample.length; i++) {
      sample[responseOffset + i] = population.logWeight * sample[i];
    }
  }

  @Override
  public Tally tally() {
    return new Tally(0, 0, 0, 0, monitor.worst(), slices.count / (double) monitor.blocks.count());
  }

  @Override
  public void save(StateWriter out) {
    out.integers(next);
    if (responseOffset > 0) {
      out.numbers(population.logWeight);
    }
    monitor.save(out);
    IntStream.range(next, next == 0 ? 0 : population.size())
        .forEach(walker -> out.array(population.path(walker)));
  }

  @Override
  public void restore(StateReader in) {
    next = in.integer(0, population.size() - 1);
    if (responseOffset > 0) {
      population.logWeight = in.number();
    }
    monitor.restore(in);
    IntStream.range(next, next == 0 ? 0 : population.size())
        .forEach(walker -> in.fill(population.path(walker)));
  }
}
