package dqmc.engine.internal.renyi;

import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.green.Product;
import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.path.OverlapUpdater;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.path.Regime;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A path whose fields are sampled with |W|^(1 − λ) |W′|^λ, where W′ holds the overlap with another
 * replica. The two weights differ in the product that stands at the joint, which is the end at
 * which each sweep arrives.
 */
final class OverlapPath {
  final Path path;
  private final boolean climbs;

  /** The stacks of W, and then those of W′. */
  private final ProductStack[] stacks;

  /**
   * A path that {@code climbs} has its joint at its last slice. A ground state has a path for each
   * half.
   */
  OverlapPath(Setup setup, double lambda, boolean climbs, UniformRandomProvider random) {
    this.climbs = climbs;
    TimeGrid time =
        setup.ensemble.isCyclic()
            ? setup.time
            : new TimeGrid(setup.time.beta() / 2, setup.time.slices() / 2);
    Decoupling decoupling = setup.decoupling();
    Slices slices = Path.randomSlices(setup, decoupling, time, random);
    int spins = slices.spins();
    stacks = new ProductStack[2 * spins];
    path =
        new Path(
            slices,
            setup.algorithm,
            decoupling.globalMoves(),
            new OverlapUpdater(slices, setup.algorithm, lambda),
            (blocks, scratch) -> {
              Arrays.setAll(
                  stacks,
                  k ->
                      new ProductStack(
                          slices, blocks, scratch, k % spins, k < spins ? 1 - lambda : lambda));
              return stacks;
            });
  }

  private int arrival() {
    return climbs ? path.slices.count : 0;
  }

  /** What the path meets at its joint, to be overwritten. A trace takes it at τ = 0. */
  Product joint(int spin, boolean hasOverlap) {
    ProductStack stack = stacks[spin + (hasOverlap ? stacks.length / 2 : 0)];
    return climbs && !path.slices.ensemble.isCyclic()
        ? stack.product(arrival(), -1)
        : stack.product(0, 1);
  }

  /** The path's own product at its joint. */
  Product atJoint(int spin) {
    return stacks[spin].product(arrival(), climbs ? 1 : -1);
  }

  /** Sets {@code result} to the plain G at the joint, and returns its determinant. */
  LogDeterminant green(int spin, Matrix result) {
    return stacks[spin].equalTime(arrival(), result);
  }

  /** Recomputes the products as a sweep leaves them. */
  void restart() {
    path.startAt(arrival());
    path.restart();
  }

  void sweep(Regime regime, UniformRandomProvider random) {
    path.startAt(path.slices.count - arrival());
    path.sweep(regime, 1, null, random);
  }
}
