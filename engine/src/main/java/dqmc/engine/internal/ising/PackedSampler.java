package dqmc.engine.internal.ising;

import static dqmc.engine.internal.ising.PackedSpins.COPIES;

import dqmc.engine.Statistics;
import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.model.Algorithm;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Single-spin moves of 64 copies of the Ising model. At one β a sample is their mean. Over a range
 * of β, which they divide evenly, it is their histogram of {@link Levels}.
 */
public final class PackedSampler implements Sampler {
  private final UniformRandomProvider random;
  private final Levels levels;
  private final boolean isHistogram;
  private final PackedSpins spins;
  private final int coordination;
  private final BitCounter up = new BitCounter();

  /** The sites whose flip would make each change, from −coordination up. */
  private final BitCounter[] flips;

  private long proposed;
  private long accepted;

  public PackedSampler(
      Levels levels,
      double leastBeta,
      double beta,
      Algorithm.Acceptance acceptance,
      UniformRandomProvider random) {
    this.random = random;
    this.levels = levels;
    isHistogram = leastBeta < beta;
    double[] betas = new double[COPIES];
    Arrays.setAll(betas, copy -> beta + (leastBeta - beta) * copy / (COPIES - 1));
    spins = new PackedSpins(levels.model(), betas, acceptance);
    coordination = spins.neighbors.coordination;
    flips = new BitCounter[2 * coordination + 1];
    Arrays.setAll(flips, unused -> new BitCounter());
  }

  @Override
  public void sweep(double @Nullable [] sample) {
    int sites = spins.words.length;
    for (int step = 0; step < sites; step++) {
      accepted += spins.tryFlip(random.nextInt(sites), random);
    }
    proposed += (long) COPIES * sites;
    if (sample != null) {
      count();
      Arrays.fill(sample, 0);
      for (int copy = 0; copy < COPIES; copy++) {
        measure(copy, sample);
      }
    }
  }

  private void count() {
    up.clear();
    for (BitCounter counter : flips) {
      counter.clear();
    }
    for (int site = 0; site < spins.words.length; site++) {
      up.add(spins.words[site]);
      int degree = spins.classify(site);
      for (int broken = 0; broken <= degree; broken++) {
        flips[coordination + degree - 2 * broken].add(spins.withBroken[broken]);
      }
    }
  }

  private void measure(int copy, double[] sample) {
    // A whole bond adds 2 to the sum of the changes, and a broken one −2.
    int sum = 0;
    for (int change = -coordination; change <= coordination; change++) {
      sum += change * flips[coordination + change].count(copy);
    }
    int broken = (2 * levels.bonds() - sum) / 4;
    double m = 2.0 * up.count(copy) / spins.words.length - 1;
    if (!isHistogram) {
      IsingSampler.add(sample, 1.0 / COPIES, levels.energy(broken), m);
      return;
    }
    sample[IsingSampler.WEIGHT] = 1;
    sample[levels.visits(broken)]++;
    IsingSampler.addMoments(sample, levels.visits(broken) + 1, 1, m);
    for (int change = -coordination; change <= coordination; change += levels.spacing()) {
      sample[levels.flips(broken, change)] += flips[coordination + change].count(copy);
    }
  }

  @Override
  public Statistics statistics() {
    return new Statistics(proposed, accepted, 0, 0, 0, 0);
  }

  @Override
  public void save(StateWriter out) {
    out.counts(proposed, accepted);
    spins.save(out);
  }

  @Override
  public void restore(StateReader in) {
    proposed = in.count();
    accepted = in.count();
    spins.restore(in);
  }
}
