package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import java.util.List;
import java.util.stream.IntStream;

/**
 * ⟨H(τ)⟩, ⟨N(τ)⟩, ⟨H(τ) H(0)⟩, ⟨H(τ) N(0)⟩ and ⟨N(τ) N(0)⟩. H lacks the term in μ, and N counts the
 * electrons.
 */
public record EnergyMoments() implements Quantity {
  /** Internal: H in normal order. */
  public static Polynomial hamiltonian(FermionModel model) {
    Polynomial sum =
        TermOperators.ordered(TermOperators.sum(model.potential().terms(), model.flavors()).terms())
            .add(1, model.potential().added.rest);
    IntStream.range(0, model.kinetic().bonds().size())
        .forEach(bond -> sum.add(1, Polynomial.of(model.kinetic().hops(bond))));
    model
        .hamiltonian()
        .modes()
        .forEach(mode -> sum.addLevel(mode, model.hamiltonian().splitting(mode)));
    return sum.only(term -> true);
  }

  @Override
  public int size(FermionModel model) {
    return 5;
  }

  @Override
  public List<Part> definition(FermionModel model) {
    Operator h = TermOperators.of(hamiltonian(model));
    Operator n =
        Operator.sum(
            IntStream.range(0, model.sites())
                .mapToObj(site -> TermOperators.charge(site, model.flavors()))
                .toList());
    return List.of(
        new Part(0, 1, h, Operator.ONE),
        new Part(1, 1, n, Operator.ONE),
        new Part(2, 1, h, h),
        new Part(3, 1, h, n),
        new Part(4, 1, n, n));
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return false;
  }
}
