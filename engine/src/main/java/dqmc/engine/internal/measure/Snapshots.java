package dqmc.engine.internal.measure;

import dqmc.engine.internal.field.Part;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.Quantity;
import java.util.List;

/** Asks for pictures of the occupations. They are stored beside the bins, and take no column. */
public record Snapshots(int perSweep) implements Quantity {
  @Override
  public int size(FermionModel model) {
    return 0;
  }

  @Override
  public List<Part> definition(FermionModel model) {
    return List.of();
  }
}
