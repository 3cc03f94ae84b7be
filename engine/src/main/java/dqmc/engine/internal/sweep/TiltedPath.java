package dqmc.engine.internal.sweep;

import dqmc.engine.internal.chain.StateReader;
import dqmc.engine.internal.chain.StateWriter;
import dqmc.engine.internal.chain.Tally;
import dqmc.engine.internal.decoupling.Decoupling;
import dqmc.engine.internal.green.Product;
import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.green.TrialState;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.measure.Plan;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Slices whose fields are sampled with |W|^(1 − λ) |W′|^λ. The two weights differ in the product
 * that stands at the joint, which is the end at which each sweep arrives.
 */
final class TiltedPath {
  final Slices slices;
  private final boolean isGroundState;
  private final boolean climbs;
  private final Updater updater;
  private final DriftMonitor monitor;
  private final GlobalMoves globalMoves;
  private final Sweeper sweeper;

  /** Those of W, and then those of W′. */
  private final ProductStack[] stacks;

  /** A path that {@code climbs} has its joint at its last slice. */
  TiltedPath(Plan plan, double lambda, boolean climbs, UniformRandomProvider random) {
    this.climbs = climbs;
    isGroundState = plan.model.electrons().isPresent();
    TimeGrid time =
        isGroundState ? new TimeGrid(plan.time.beta() / 2, plan.time.slices() / 2) : plan.time;
    Decoupling decoupling = new Decoupling(plan.model, plan.time.beta(), plan.algorithm);
    slices = DeterminantSampler.randomSlices(plan, decoupling, time, random);
    updater = new TiltedUpdater(slices, plan.algorithm, lambda);
    monitor = new DriftMonitor(slices, plan.algorithm);
    stacks = new ProductStack[2 * slices.spins()];
    sweeper =
        new DecompositionSweeper(
            slices,
            updater,
            monitor,
            new Profile(),
            scratch -> {
              Arrays.setAll(
                  stacks,
                  k ->
                      newStack(
                          k % slices.spins(), scratch, k < slices.spins() ? 1 - lambda : lambda));
              return stacks;
            });
    globalMoves =
        new GlobalMoves(
            slices, () -> sweeper, updater, DeterminantSampler.timeLines(plan, decoupling));
  }

  private ProductStack newStack(int spin, Matrix scratch, double power) {
    Product[] ends =
        isGroundState
            ? TrialState.ends(slices, spin, slices.model.electronsIn(spin))
            : new Product[] {
              Product.identity(slices.size, slices.isComplex),
              Product.identity(slices.size, slices.isComplex)
            };
    return ProductStack.between(slices, monitor.blocks, scratch, spin, ends[0], ends[1], power);
  }

  private int arrival() {
    return climbs ? slices.count : 0;
  }

  /**
   * What the path meets at its joint, to be overwritten. A trace is cyclic, and takes it at τ = 0.
   */
  Product joint(int spin, boolean isTilted) {
    ProductStack stack = stacks[spin + (isTilted ? slices.spins() : 0)];
    return isGroundState && climbs ? stack.product(slices.count, -1) : stack.product(0, 1);
  }

  /** The path's own product there. */
  Product atJoint(int spin) {
    return stacks[spin].product(arrival(), climbs ? 1 : -1);
  }

  /** Sets {@code result} to the plain G at the joint, and returns its determinant. */
  LogDeterminant green(int spin, Matrix result) {
    return stacks[spin].equalTime(arrival(), result);
  }

  /** Recomputes the products as a sweep leaves them. */
  void restart() {
    sweeper.setPosition(arrival());
    sweeper.restart();
  }

  void sweep(UniformRandomProvider random, boolean isWarming) {
    monitor.isWarming = isWarming;
    monitor.review();
    sweeper.setPosition(slices.count - arrival());
    sweeper.restart();
    updater.draw(random, 0, slices.count);
    sweeper.sweep(null);
    globalMoves.run(random, isWarming);
  }

  Tally tally() {
    return DeterminantSampler.tally(updater, globalMoves, monitor);
  }

  void save(StateWriter out) {
    out.counts(updater.proposed, updater.accepted, globalMoves.proposed, globalMoves.accepted);
    monitor.save(out);
    slices.fields.forEach(field -> field.save(out));
  }

  void restore(StateReader in) {
    DeterminantSampler.restoreCounts(in, updater, globalMoves);
    monitor.restore(in);
    slices.fields.forEach(field -> field.restore(in));
  }
}
