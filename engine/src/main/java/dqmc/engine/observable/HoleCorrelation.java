package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.model.FermionModel;
import java.util.List;

/**
 * ⟨c†_j(τ) c_i(0)⟩, in the entry where a Green's function has ⟨c_i(τ) c†_j(0)⟩. At a finite
 * temperature it is that function at β − τ.
 */
public record HoleCorrelation(SiteCorrelation green) implements Quantity {
  public HoleCorrelation {
    if (!green.kind().isGreen()) {
      throw new IllegalArgumentException("only a Green's function has a hole, not " + green.kind());
    }
  }

  @Override
  public int size(FermionModel model) {
    return green.size(model);
  }

  @Override
  public List<Part> definition(FermionModel model) {
    return green.definition(model).stream()
        .map(
            p ->
                new Part(p.entry(), p.weight(), /* later= */ p.earlier(), /* earlier= */ p.later()))
        .toList();
  }
}
