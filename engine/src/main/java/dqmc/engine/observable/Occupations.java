package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.ArrayList;
import java.util.List;

/** ⟨n↑⟩ of every site, then ⟨n↓⟩, then ⟨n↑ n↓⟩. */
public record Occupations() implements Quantity {
  @Override
  public int size(FermionModel model) {
    return 3 * model.sites();
  }

  @Override
  public List<Part> definition(FermionModel model) {
    int sites = model.sites();
    List<Part> parts = new ArrayList<>();
    for (int i = 0; i < sites; i++) {
      Operator up = Operator.n(i, Spin.UP);
      Operator down = Operator.n(i, Spin.DOWN);
      parts.add(new Part(i, 1, up, Operator.ONE));
      parts.add(new Part(sites + i, 1, down, Operator.ONE));
      parts.add(new Part(2 * sites + i, 1, up.times(down), Operator.ONE));
    }
    return parts;
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return false;
  }
}
