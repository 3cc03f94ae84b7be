package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import dqmc.engine.model.TermOperators;
import java.util.ArrayList;
import java.util.List;

/**
 * ⟨n↑⟩ of every site, then ⟨n↓⟩, then ⟨n↑ n↓⟩. Unless there are two flavors, they are ⟨n⟩/2 twice,
 * and the sum over all pairs of flavors.
 */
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
      Operator half = TermOperators.charge(i, model.flavors()).times(0.5);
      Operator up = model.flavors() == 2 ? Operator.n(i, Spin.UP) : half;
      Operator down = model.flavors() == 2 ? Operator.n(i, Spin.DOWN) : half;
      parts.add(new Part(i, 1, up, Operator.ONE));
      parts.add(new Part(sites + i, 1, down, Operator.ONE));
      parts.add(new Part(2 * sites + i, 1, TermOperators.pairs(i, model.flavors()), Operator.ONE));
    }
    return parts;
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return false;
  }
}
