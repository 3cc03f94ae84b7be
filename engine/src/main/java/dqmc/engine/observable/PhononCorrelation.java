package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.model.FermionModel;
import java.util.List;

/** ⟨X_i(τ) X_j(0)⟩, with X = a + a†. */
public record PhononCorrelation(Grouping grouping) implements Quantity {
  @Override
  public int size(FermionModel model) {
    return grouping.size(
        model.lattice(),
        model
            .hamiltonian()
            .oscillators
            .map(phonons -> phonons.positions.size())
            .orElse(model.lattice().orbitals()));
  }

  @Override
  public List<Part> definition(FermionModel model) {
    return new Phonons().definition(model);
  }
}
