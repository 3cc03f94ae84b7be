package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import java.util.List;

/** For X = a + a†: ⟨X⟩ of every site, then ⟨X²⟩, then ⟨X (n − 1)⟩. */
public record Phonons() implements Quantity {
  @Override
  public int size(FermionModel model) {
    return 3 * model.sites();
  }

  @Override
  public List<Part> definition(FermionModel model) {
    throw new IllegalArgumentException("phonons are no fermion operators");
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return false;
  }
}
