package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;

/** A quantity and the times at which it is wanted. Its values run over the quantity fastest. */
public record Probe(Quantity quantity, Timing timing) {
  /** The number of values. A complex quantity has its imaginary parts after the real ones. */
  public long size(FermionModel model, TimeGrid time) {
    return (long) quantity.size(model) * timing.points(time) * (quantity.isComplex(model) ? 2 : 1);
  }
}
