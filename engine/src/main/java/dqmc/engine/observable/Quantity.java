package dqmc.engine.observable;

import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import java.util.List;

/** An array of expectation values ⟨A(τ) B(0)⟩. Implementations are immutable values. */
public interface Quantity {
  /** One part of a value: {@code weight} ⟨later(τ) earlier(0)⟩, added to an entry. */
  record Part(int entry, double weight, Operator later, Operator earlier) {}

  /** The number of values. */
  int size(FermionModel model);

  /** The values in terms of operators, which is what the exact solver evaluates. */
  List<Part> definition(FermionModel model);

  /**
   * Whether the values can have imaginary parts, which then follow all the real ones of a {@link
   * Probe}.
   */
  default boolean isComplex(FermionModel model) {
    return model.isComplex();
  }
}
