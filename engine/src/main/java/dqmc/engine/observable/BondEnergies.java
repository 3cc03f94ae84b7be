package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import java.util.ArrayList;
import java.util.List;

/** The hopping energy of each link of the unit cell, divided by the number of sites. */
public record BondEnergies() implements Quantity {
  @Override
  public int size(FermionModel model) {
    return model.lattice().unitCell().links().size();
  }

  @Override
  public List<Part> definition(FermionModel model) {
    List<Part> parts = new ArrayList<>();
    for (int b = 0; b < model.bonds().size(); b++) {
      Operator hop = TermOperators.hop(model, b);
      parts.add(
          new Part(
              model.bonds().get(b).link(),
              1.0 / model.sites(),
              hop.plus(hop.adjoint()),
              Operator.ONE));
    }
    return parts;
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return false;
  }
}
