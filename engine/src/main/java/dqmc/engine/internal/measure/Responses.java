package dqmc.engine.internal.measure;

import java.util.OptionalDouble;

/**
 * The blocks that follow the averages in a sample, in this order and with the same layout. Each is
 * the derivative of the weighted sums along a change of the weight, from which a reader corrects an
 * average to first order.
 *
 * @param aboutDensity if present, the derivative by βμ of the sums times e^{−βμN*}, where N* is the
 *     charge at this density
 * @param toPopulation the sums times the logarithm of the weight of their population of walkers
 */
public record Responses(OptionalDouble aboutDensity, boolean toPopulation) {
  public static final Responses NONE = new Responses(OptionalDouble.empty(), false);

  public int blocks() {
    return (aboutDensity.isPresent() ? 1 : 0) + (toPopulation ? 1 : 0);
  }
}
