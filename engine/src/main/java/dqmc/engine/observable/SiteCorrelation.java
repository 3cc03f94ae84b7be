package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.List;

/** ⟨A_i(τ) A†_j(0)⟩ for an operator on single sites. */
public record SiteCorrelation(Kind kind, Grouping grouping) implements Quantity {
  /** The operator A. */
  public enum Kind {
    /** c↑. */
    GREEN_UP,
    /** c↓. */
    GREEN_DOWN,
    /** n. */
    CHARGE,
    /** S^z. */
    SPIN_Z,
    /** S^x, which correlates like S^y. */
    SPIN_X
  }

  @Override
  public int size(FermionModel model) {
    return grouping.size(model.lattice(), model.lattice().orbitals());
  }

  @Override
  public List<Part> definition(FermionModel model) {
    return grouping.parts(model.lattice(), model.lattice().orbitals(), 1, this::operator);
  }

  private Operator operator(int i) {
    return switch (kind) {
      case GREEN_UP -> Operator.c(i, Spin.UP);
      case GREEN_DOWN -> Operator.c(i, Spin.DOWN);
      case CHARGE -> Operator.n(i);
      case SPIN_Z -> Operator.spinZ(i);
      case SPIN_X -> Operator.spinRaising(i).plus(Operator.spinRaising(i).adjoint()).times(0.5);
    };
  }
}
