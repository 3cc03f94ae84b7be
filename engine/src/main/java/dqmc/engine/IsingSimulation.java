package dqmc.engine;

import dqmc.engine.internal.chain.Sampler;
import dqmc.engine.internal.ising.IsingSampler;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.IsingModel;
import org.apache.commons.rng.UniformRandomProvider;

/** A classical simulation. The constants name the columns of a sample; all are per site. */
public record IsingSimulation(IsingModel model, double beta, Algorithm.Acceptance acceptance)
    implements Simulation {
  public static final int WEIGHT = IsingSampler.WEIGHT;
  public static final int ENERGY = IsingSampler.ENERGY;
  public static final int ENERGY_SQUARED = IsingSampler.ENERGY_SQUARED;
  public static final int MAGNETIZATION = IsingSampler.MAGNETIZATION;
  public static final int MAGNETIZATION_SQUARED = IsingSampler.MAGNETIZATION_SQUARED;
  public static final int MAGNETIZATION_FOURTH = IsingSampler.MAGNETIZATION_FOURTH;

  public IsingSimulation {
    if (!(beta > 0 && Double.isFinite(beta))) {
      throw new IllegalArgumentException("beta must be a positive number, not " + beta);
    }
  }

  @Override
  public int width() {
    return MAGNETIZATION_FOURTH + 1;
  }

  @Override
  public double memory() {
    return 100.0 * model.lattice().sites() * model.lattice().unitCell().links().size();
  }

  @Override
  public Sampler sampler(UniformRandomProvider random) {
    return new IsingSampler(model, beta, acceptance, random);
  }
}
