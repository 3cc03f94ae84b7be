package dqmc.engine.internal.ising;

import dqmc.engine.Statistics;
import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.IsingModel;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Single-spin moves of the Ising model. */
public final class IsingSampler implements Sampler {
  public static final int WEIGHT = 0;
  public static final int ENERGY = 1;
  public static final int ENERGY_SQUARED = 2;
  public static final int MAGNETIZATION = 3;
  public static final int MAGNETIZATION_SQUARED = 4;
  public static final int MAGNETIZATION_FOURTH = 5;

  private final UniformRandomProvider random;
  private final Algorithm.Acceptance acceptance;
  private final double coupling;
  private final double[] spins;
  private final Neighbors neighbors;

  /** e^{−βΔE} for each σ_i Σ_j σ_j, from −coordination up. */
  private final double[] ratios;

  private long proposed;
  private long accepted;

  public IsingSampler(
      IsingModel model,
      double beta,
      Algorithm.Acceptance acceptance,
      UniformRandomProvider random) {
    this.random = random;
    this.acceptance = ergodic(acceptance, model);
    coupling = model.coupling();
    neighbors = new Neighbors(model);
    int coordination = neighbors.coordination;
    ratios = new double[2 * coordination + 1];
    Arrays.setAll(ratios, i -> Math.exp(Math.min(700, -2 * beta * coupling * (i - coordination))));
    spins = neighbors.start();
  }

  /** Metropolis flips a free spin every time, which would fix the parity of the magnetization. */
  static Algorithm.Acceptance ergodic(Algorithm.Acceptance acceptance, IsingModel model) {
    return model.coupling() == 0 ? Algorithm.Acceptance.HEAT_BATH : acceptance;
  }

  /** σ_i Σ_j σ_j. */
  private int alignment(int site) {
    double sum = 0;
    for (int entry = neighbors.first[site]; entry < neighbors.first[site + 1]; entry++) {
      sum += neighbors.signs[entry] * spins[neighbors.sites[entry]];
    }
    return (int) (spins[site] * sum);
  }

  @Override
  public void sweep(double @Nullable [] sample) {
    // In a fixed order, Metropolis would move domain walls deterministically and lose ergodicity.
    for (int step = 0; step < spins.length; step++) {
      int site = random.nextInt(spins.length);
      if (acceptance.accepts(
          ratios[neighbors.coordination + alignment(site)], random.nextDouble())) {
        spins[site] = -spins[site];
        accepted++;
      }
    }
    proposed += spins.length;
    if (sample != null) {
      measure(sample);
    }
  }

  private void measure(double[] sample) {
    double bonds = 0;
    double total = 0;
    for (int site = 0; site < spins.length; site++) {
      bonds += alignment(site);
      total += spins[site];
    }
    Arrays.fill(sample, 0);
    add(sample, 1, -coupling * bonds / 2 / spins.length, total / spins.length);
  }

  /** Adds a state with this energy and magnetization for each site. */
  static void add(double[] sample, double weight, double energy, double m) {
    sample[WEIGHT] += weight;
    sample[ENERGY] += weight * energy;
    sample[ENERGY_SQUARED] += weight * energy * energy;
    addMoments(sample, MAGNETIZATION, weight, m);
  }

  /** |m|, m² and m⁴. */
  static void addMoments(double[] sample, int first, double weight, double m) {
    sample[first] += weight * Math.abs(m);
    sample[first + 1] += weight * m * m;
    sample[first + 2] += weight * m * m * m * m;
  }

  @Override
  public Statistics statistics() {
    return new Statistics(proposed, accepted, 0, 0, 0, 0);
  }

  @Override
  public void save(StateWriter out) {
    out.counts(proposed, accepted);
    out.array(spins);
  }

  @Override
  public void restore(StateReader in) {
    proposed = in.count();
    accepted = in.count();
    in.fill(spins);
  }
}
