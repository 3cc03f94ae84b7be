package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import dqmc.engine.model.TermOperators;
import java.util.List;

/** ⟨A_i(τ) A†_j(0)⟩ for an operator on single sites. */
public record SiteCorrelation(Kind kind, Grouping grouping) implements Quantity {
  /** The operator A. */
  public enum Kind {
    /** c↑. */
    GREEN_UP,
    /** c↓; with a single flavor, that one. */
    GREEN_DOWN,
    /** n. */
    CHARGE,
    /** S^z. */
    SPIN_Z,
    /** S^x, which correlates like S^y unless the spins mix. */
    SPIN_X,
    /** S^y. */
    SPIN_Y;

    public boolean isGreen() {
      return this == GREEN_UP || this == GREEN_DOWN;
    }

    /** Beyond two flavors, the spin is that of the first two. */
    public boolean isSpin() {
      return this == SPIN_X || this == SPIN_Y || this == SPIN_Z;
    }
  }

  @Override
  public int size(FermionModel model) {
    if (kind.isSpin() && model.flavors() == 1) {
      throw new IllegalArgumentException("a spin correlation needs two spins, but flavors = 1");
    }
    return grouping.size(model.lattice(), model.lattice().orbitals());
  }

  @Override
  public List<Part> definition(FermionModel model) {
    return grouping.parts(
        model.lattice(), model.lattice().orbitals(), 1, i -> operator(i, model.flavors()));
  }

  private Operator operator(int i, int flavors) {
    return switch (kind) {
      case GREEN_UP -> Operator.c(i, Spin.UP);
      case GREEN_DOWN -> Operator.c(i, Math.min(1, flavors - 1));
      case CHARGE -> TermOperators.charge(i, flavors);
      case SPIN_Z -> Operator.spinZ(i);
      case SPIN_X -> Operator.spinRaising(i).plus(Operator.spinRaising(i).adjoint()).times(0.5);
      // Times i, which cancels in the correlation and keeps it real.
      case SPIN_Y -> Operator.spinRaising(i).minus(Operator.spinRaising(i).adjoint()).times(0.5);
    };
  }
}
