package dqmc.engine.observable;

import dqmc.engine.lattice.Bond;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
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
      Bond bond = model.bonds().get(b);
      Operator hop = Operator.hop(bond.from(), bond.to());
      parts.add(
          new Part(
              bond.link(),
              model.matrixElement(b) / model.sites(),
              hop.plus(hop.adjoint()),
              Operator.ONE));
    }
    return parts;
  }
}
