package dqmc.analysis.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The mean of spectra of a few hundred δ functions, sampled with e^{−χ²/2Θ}. Θ is lowered until the
 * mean χ² is half a standard deviation above the lowest (Shao and Sandvik, Phys. Rep. 1003, 1). The
 * δ functions move and trade weight, and the default model is their density where the data say
 * nothing.
 */
final class StochasticContinuation {
  private static final int DELTAS = 200;
  private static final int SWEEPS_OF_A_STAGE = 120;
  private static final int SWEEPS = 4000;

  /** A direction in which all weight together moves the data by less is left out. */
  private static final double UNSEEN = 0.01;

  private final RealMatrix basis;

  /** What each pole adds to the data, in the directions that are kept. */
  private final double[][] responses;

  private final double[] prior;
  private final Walk chosen;
  private final double fairShare;

  /** From the weights of a spectrum that fits, which the first, hot stages forget. */
  StochasticContinuation(Problem problem, RealVector start) {
    SingularValueDecomposition svd = new SingularValueDecomposition(problem.kernel);
    int kept =
        (int) Math.max(1, Arrays.stream(svd.getSingularValues()).filter(s -> s > UNSEEN).count());
    basis = svd.getUT().getSubMatrix(0, kept - 1, 0, problem.kernel.getRowDimension() - 1);
    responses = basis.multiply(problem.kernel).transpose().getData();
    prior = problem.prior.toArray();
    fairShare = start.getL1Norm() / DELTAS;
    Walk walk = new Walk(start);
    walk.aim(problem.data);
    List<Walk> stages = new ArrayList<>();
    for (walk.theta = Math.max(30, walk.misfit); walk.theta > 0.01; walk.theta /= 1.4) {
      walk.run(SWEEPS_OF_A_STAGE, true);
      stages.add(new Walk(walk));
    }
    double lowest = stages.stream().mapToDouble(stage -> stage.meanMisfit).min().orElseThrow();
    double bound = lowest + 0.5 * Math.sqrt(2 * Math.max(lowest, problem.data.getDimension()));
    chosen = stages.stream().filter(stage -> stage.meanMisfit <= bound).findFirst().orElseThrow();
  }

  /** The weights of the poles for these data or ones near them, at the Θ that was chosen. */
  RealVector solve(RealVector data) {
    Walk walk = new Walk(chosen);
    walk.aim(data);
    walk.run(SWEEPS / 4, true);
    return MatrixUtils.createRealVector(walk.run(SWEEPS, false));
  }

  /** A δ function lies between two poles, and counts for both. */
  private final class Walk {
    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] places;
    private final double[] weights;

    /** Of a single move, of two opposite ones, and of a trade of weight. */
    private final double[] reaches;

    private double[] residual = new double[responses[0].length];
    private double[] trial = residual.clone();
    private double misfit;
    private double meanMisfit;
    private double theta;

    Walk(RealVector start) {
      places = new double[DELTAS];
      weights = new double[DELTAS];
      reaches = new double[] {1, 1, 0.1 / DELTAS};
      Arrays.fill(weights, fairShare);
      double below = start.getEntry(0);
      for (int k = 0, pole = 0; k < DELTAS; k++) {
        while (below < (k + 0.5) * fairShare && pole + 1 < prior.length) {
          below += start.getEntry(++pole);
        }
        places[k] = pole;
      }
    }

    Walk(Walk other) {
      places = other.places.clone();
      weights = other.weights.clone();
      reaches = other.reaches.clone();
      meanMisfit = other.meanMisfit;
      theta = other.theta;
    }

    void aim(RealVector data) {
      trial = basis.operate(data).mapMultiply(-1).toArray();
      for (int k = 0; k < DELTAS; k++) {
        add(places[k], weights[k]);
      }
      residual = trial.clone();
      misfit = Arrays.stream(residual).map(r -> r * r).sum();
    }

    double[] run(int sweeps, boolean adapts) {
      double[] mean = new double[prior.length];
      meanMisfit = 0;
      for (int sweep = 0; sweep < sweeps; sweep++) {
        for (int kind = 0; kind < reaches.length; kind++) {
          int accepted = 0;
          for (int k = 0; k < DELTAS; k++) {
            accepted += move(kind, k) ? 1 : 0;
          }
          reaches[kind] =
              Math.min(
                  prior.length, reaches[kind] * (adapts ? 0.6 + accepted / (double) DELTAS : 1));
        }
        meanMisfit += 2 * sweep < sweeps ? 0 : 2 * misfit / sweeps;
        for (int k = 0; k < DELTAS; k++) {
          int pole = poleBelow(places[k]);
          mean[pole] += (pole + 1 - places[k]) * weights[k] / sweeps;
          mean[pole + 1] += (places[k] - pole) * weights[k] / sweeps;
        }
      }
      return mean;
    }

    private boolean move(int kind, int first) {
      int second = (first + 1 + random.nextInt(DELTAS - 1)) % DELTAS;
      // A δ function in a tail can go much further than one in a peak.
      double step = reaches[kind] * (2 * random.nextDouble() - 1) * (1 << random.nextInt(4));
      double traded = kind == 2 ? step : 0;
      // Two opposite moves keep the first moment.
      double share = kind == 1 ? weights[first] / (weights[first] + weights[second]) : 0;
      double a = places[first] + (step - traded) * (1 - share);
      double b = places[second] - step * share;
      if (Math.min(a, b) < 0
          || Math.max(a, b) > prior.length - 1
          || !isFair(weights[first] + traded)
          || !isFair(weights[second] - traded)) {
        return false;
      }
      System.arraycopy(residual, 0, trial, 0, trial.length);
      add(places[first], -weights[first]);
      add(a, weights[first] + traded);
      if (kind > 0) {
        add(places[second], -weights[second]);
        add(b, weights[second] - traded);
      }
      double moved = 0;
      for (double r : trial) {
        moved += r * r;
      }
      double odds = priorAt(a) * priorAt(b) / (priorAt(places[first]) * priorAt(places[second]));
      if (random.nextDouble() >= odds * Math.exp((misfit - moved) / (2 * theta))) {
        return false;
      }
      System.arraycopy(trial, 0, residual, 0, trial.length);
      misfit = moved;
      places[first] = a;
      places[second] = b;
      weights[first] += traded;
      weights[second] -= traded;
      return true;
    }

    private void add(double place, double weight) {
      int pole = poleBelow(place);
      double upper = (place - pole) * weight;
      double[] below = responses[pole];
      double[] above = responses[pole + 1];
      for (int i = 0; i < trial.length; i++) {
        trial[i] += (weight - upper) * below[i] + upper * above[i];
      }
    }

    /** A heavy δ function would hardly move. */
    private boolean isFair(double weight) {
      return Math.abs(weight - fairShare) < fairShare / 4;
    }

    private int poleBelow(double place) {
      return Math.min((int) place, prior.length - 2);
    }

    private double priorAt(double place) {
      return prior[(int) (place + 0.5)];
    }
  }
}
