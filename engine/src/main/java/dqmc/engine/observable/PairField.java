package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.term.Phases;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Link;
import dqmc.engine.lattice.Offset;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.math3.complex.Complex;

/**
 * ⟨Δ†_i(τ) Δ_j(0)⟩, with Δ_i = Σ_a g(a) c_{i↑} c_{i+a↓}. Pairs across an open edge are left out.
 */
public record PairField(List<Partner> partners, Grouping grouping) implements Quantity {
  /** The orbital that stands for "each orbital, paired with itself". */
  public static final int EVERY_ORBITAL = -1;

  /** One term g(a): the up electron in orbital {@code from}, the down one in {@code to}. */
  public record Partner(int from, int to, Offset offset, double amplitude) {}

  /**
   * One term of Δ on a lattice, with the sign of an antiperiodic edge.
   *
   * @param angle the phase that a twisted edge gives an electron of spin up on the way to the
   *     partner
   */
  public record Term(int up, int down, double amplitude, double angle) {
    public Term(int up, int down, double amplitude) {
      this(up, down, amplitude, 0);
    }

    /** Internal: the amplitude with the phase that spin down takes in this model. */
    public Complex coefficient(FermionModel model) {
      return Phases.unit(model.kinetic().phases.direction(1) * angle).multiply(amplitude);
    }
  }

  public PairField {
    partners = List.copyOf(partners);
  }

  public List<Term> terms(Lattice lattice) {
    List<Term> terms = new ArrayList<>();
    for (Partner partner : partners) {
      for (int orbital = 0; orbital < lattice.orbitals(); orbital++) {
        if (partner.from == EVERY_ORBITAL || partner.from == orbital) {
          Link link =
              new Link(
                  orbital,
                  partner.to == EVERY_ORBITAL ? orbital : partner.to,
                  partner.offset,
                  false);
          lattice
              .bonds(link, 0)
              .forEach(
                  b ->
                      terms.add(
                          new Term(
                              b.from(),
                              b.to(),
                              b.sign() * partner.amplitude,
                              lattice.wrapAngle(lattice.cell(b.from()).plus(partner.offset)))));
        }
      }
    }
    return terms;
  }

  @Override
  public int size(FermionModel model) {
    if (model.flavors() == 1) {
      throw new IllegalArgumentException("a pair field needs two spins, but flavors = 1");
    }
    return grouping.size(model.lattice(), model.lattice().orbitals());
  }

  @Override
  public List<Part> definition(FermionModel model) {
    List<Term> terms = terms(model.lattice());
    IntFunction<Operator> pair =
        i ->
            Operator.sum(
                terms.stream()
                    .filter(t -> t.up == i)
                    .map(
                        t ->
                            Operator.c(i, Spin.UP)
                                .times(Operator.c(t.down, Spin.DOWN))
                                .times(
                                    t.coefficient(model).getReal(),
                                    t.coefficient(model).getImaginary()))
                    .toList());
    return grouping.parts(
        model.lattice(), model.lattice().orbitals(), 1, i -> pair.apply(i).adjoint());
  }
}
