package dqmc.engine.internal.constrained;

import dqmc.engine.UnstableException;
import dqmc.engine.internal.field.PathField;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Product;
import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.path.DriftMonitor;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.path.Regime;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Grows constrained paths from τ = 0 to β (Zhang, Phys. Rev. Lett. 83, 2777; He et al., Phys. Rev.
 * B 99, 045108). Slice by slice, each walker replaces the trial propagator by a sampled one. After
 * each block a comb copies heavy walkers over light ones, which leaves all weights equal.
 */
final class Population {
  /** A whole population can die at the constraint, but this often only with a useless trial. */
  private static final int MOST_ATTEMPTS = 100;

  private final class Walker {
    final double[] fields = new double[field.values.length];
    final Product[] products =
        Stream.generate(() -> Product.identity(slices.size, false))
            .limit(slices.spins())
            .toArray(Product[]::new);
    final Matrix[] greens =
        Stream.generate(scratch::copy).limit(slices.spins()).toArray(Matrix[]::new);
    double weight;

    void copyFrom(Walker other) {
      System.arraycopy(other.fields, 0, fields, 0, fields.length);
      for (int spin = 0; spin < products.length; spin++) {
        products[spin].copyFrom(other.products[spin]);
        greens[spin].copyFrom(other.greens[spin]);
      }
    }
  }

  /** The logarithm of the product of the mean weights that the combs have taken out. */
  double logWeight;

  private final Slices slices;
  private final PathField field;
  private final Path path;
  private final DriftMonitor monitor;
  private final Matrix scratch;
  private final ProductStack[] trial;
  private final Green[] greens;
  private final Walker start;
  private Walker[] walkers;
  private Walker[] offspring;

  Population(Path path, PathField field, int size) {
    this.path = path;
    slices = path.slices;
    this.field = field;
    monitor = path.monitor;
    scratch = new Matrix(slices.size, slices.size);
    trial = ProductStack.of(slices, monitor.blocks, scratch);
    greens = Stream.generate(() -> new Green(scratch)).limit(slices.spins()).toArray(Green[]::new);
    start = new Walker();
    walkers = Stream.generate(Walker::new).limit(size).toArray(Walker[]::new);
    offspring = Stream.generate(Walker::new).limit(size).toArray(Walker[]::new);
  }

  int size() {
    return walkers.length;
  }

  /** The field of a finished walker. */
  double[] fields(int walker) {
    return walkers[walker].fields;
  }

  void grow(UniformRandomProvider random) {

    for (int attempt = 0; !tryToGrow(random); attempt++) {
      if (attempt == MOST_ATTEMPTS) {
        throw new UnstableException(
            "every walker of the constrained path died; raise walkers, or lower dtau");
      }
    }
  }

  private boolean tryToGrow(UniformRandomProvider random) {
    field.randomize(random);
    logWeight = 0;
    for (int spin = 0; spin < trial.length; spin++) {
      trial[spin].rebuild(0);
      trial[spin].equalTime(0, start.greens[spin]);
    }
    for (Walker walker : walkers) {
      walker.copyFrom(start);
    }
    for (int from = 0; from < slices.count; from = monitor.blocks.next(from, 1)) {
      double total = 0;
      for (Walker walker : walkers) {
        if (!cross(walker, from, monitor.blocks.next(from, 1), random)) {
          return false;
        }
        total += walker.weight;
      }
      if (!(total > 0 && Double.isFinite(total))) {
        return false;
      }
      logWeight += Math.log(total / walkers.length);
      comb(total, random.nextDouble());
    }
    return true;
  }

  /** False if the block was too long, after which all blocks are shorter. */
  private boolean cross(Walker walker, int from, int to, UniformRandomProvider random) {
    int first = from * field.width;
    int count = (to - from) * field.width;
    Arrays.fill(field.values, first, first + count, 0);
    for (int spin = 0; spin < greens.length; spin++) {
      greens[spin].replace().copyFrom(walker.greens[spin]);
    }
    field.growth = 1;
    path.grow(greens, from, to, random);
    walker.weight = field.growth;
    System.arraycopy(field.values, first, walker.fields, first, count);
    for (int spin = 0; walker.weight > 0 && spin < greens.length; spin++) {
      trial[spin].continueWith(walker.products[spin], from, to, walker.greens[spin]);
      double drift = greens[spin].matrix().distance(walker.greens[spin]);
      if (!monitor.accepts(Regime.SAMPLING, drift, 1, walker.greens[spin].largestMagnitude())) {
        monitor.halveAll(drift);
        return false;
      }
    }
    return true;
  }

  private void comb(double total, double offset) {
    int parent = 0;
    double reached = walkers[0].weight;
    for (int child = 0; child < walkers.length; child++) {
      double tooth = Math.min((child + offset) / walkers.length, 1 - 1e-12) * total;
      while (reached <= tooth) {
        reached += walkers[++parent].weight;
      }
      offspring[child].copyFrom(walkers[parent]);
    }
    Walker[] parents = walkers;
    walkers = offspring;
    offspring = parents;
  }
}
