package dqmc.engine.internal.ising;

import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.chain.Tally;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.IsingModel;
import java.util.Arrays;
import java.util.List;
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
  private final int coordination;

  /** {@code coordination} entries a site; a missing neighbor has the sign 0. */
  private final int[] neighbors;

  private final int[] signs;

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
    this.acceptance = acceptance;
    coupling = model.coupling();
    Lattice lattice = model.lattice();
    List<Bond> bonds = lattice.nearestBonds();
    int[] degree = new int[lattice.sites()];
    for (Bond bond : bonds) {
      degree[bond.from()]++;
      degree[bond.to()]++;
    }
    coordination = Arrays.stream(degree).max().orElse(0);
    neighbors = new int[degree.length * coordination];
    signs = new int[neighbors.length];
    for (Bond bond : bonds) {
      connect(bond.from() * coordination + --degree[bond.from()], bond.to(), bond.sign());
      connect(bond.to() * coordination + --degree[bond.to()], bond.from(), bond.sign());
    }
    ratios = new double[2 * coordination + 1];
    Arrays.setAll(ratios, i -> Math.exp(Math.min(700, -2 * beta * coupling * (i - coordination))));
    // An ordered start melts quickly, but domain walls from a random one can last for ever.
    spins = new double[degree.length];
    Arrays.fill(spins, 1);
    if (coupling < 0) {
      Sublattices.of(spins.length, bonds.stream())
          .ifPresent(eta -> System.arraycopy(eta, 0, spins, 0, eta.length));
    }
  }

  private void connect(int entry, int neighbor, int sign) {
    neighbors[entry] = neighbor;
    signs[entry] = sign;
  }

  /** σ_i Σ_j σ_j. */
  private int alignment(int site) {
    double sum = 0;
    for (int entry = site * coordination; entry < (site + 1) * coordination; entry++) {
      sum += signs[entry] * spins[neighbors[entry]];
    }
    return (int) (spins[site] * sum);
  }

  @Override
  public void sweep(double @Nullable [] sample) {
    // In a fixed order, Metropolis would move domain walls deterministically and lose ergodicity.
    for (int step = 0; step < spins.length; step++) {
      int site = random.nextInt(spins.length);
      if (acceptance.accepts(ratios[coordination + alignment(site)], random.nextDouble())) {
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
    double energy = -coupling * bonds / 2 / spins.length;
    double m = total / spins.length;
    sample[WEIGHT] = 1;
    sample[ENERGY] = energy;
    sample[ENERGY_SQUARED] = energy * energy;
    sample[MAGNETIZATION] = Math.abs(m);
    sample[MAGNETIZATION_SQUARED] = m * m;
    sample[MAGNETIZATION_FOURTH] = m * m * m * m;
  }

  @Override
  public Tally tally() {
    return new Tally(proposed, accepted, 0, 0, 0, 0);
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
