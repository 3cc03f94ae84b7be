package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.term.Phases;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Link;
import dqmc.engine.lattice.Offset;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** ⟨Δ†_i(τ) Δ_j(0)⟩, with Δ_i = Σ_a g(a) c_{i↑} c_{i+a↓}. No pair crosses an open edge. */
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
          int to = partner.to == EVERY_ORBITAL ? orbital : partner.to;
          for (Bond b : lattice.bonds(new Link(orbital, to, partner.offset, false), 0)) {
            double angle = lattice.wrapAngle(lattice.cell(b.from()).plus(partner.offset));
            terms.add(new Term(b.from(), b.to(), b.sign() * partner.amplitude, angle));
          }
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
    Operator[] pairs = new Operator[model.sites()];
    Arrays.fill(pairs, Operator.ZERO);
    for (Term t : terms(model.lattice())) {
      Complex z = t.coefficient(model);
      Operator pair = Operator.c(t.up, Spin.UP).times(Operator.c(t.down, Spin.DOWN));
      pairs[t.up] = pairs[t.up].plus(pair.times(z.getReal(), z.getImaginary()));
    }
    return grouping.parts(model.lattice(), model.lattice().orbitals(), 1, i -> pairs[i].adjoint());
  }
}
