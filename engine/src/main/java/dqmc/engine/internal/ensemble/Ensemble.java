package dqmc.engine.internal.ensemble;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.support.Feature;
import dqmc.engine.internal.support.Support;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;

/** What closes imaginary time at its two ends, and where on it a chain may measure. */
public sealed interface Ensemble permits Thermal, Canonical, Projected {
  static Ensemble of(FermionModel model) {
    return model
        .electrons()
        .<Ensemble>map(fixed -> new Projected(model, fixed))
        .or(() -> model.numbers().map(fixed -> new Canonical(model, fixed)))
        .orElseGet(() -> new Thermal(model));
  }

  /** The feature that a method must name to take this ensemble. */
  Feature feature();

  Support support();

  /** Refuses a time grid on which this ensemble cannot be measured. */
  default void check(TimeGrid time, Algorithm algorithm, boolean isTimeDisplaced) {}

  /** Whether the weight is a trace, so that every slice is like any other. */
  default boolean isCyclic() {
    return true;
  }

  /**
   * The orbitals of one sector, as columns, of which the first are filled at both ends of time;
   * empty for a trace.
   */
  default Optional<Matrix> boundary(int sector, boolean keepsHoleSymmetry) {
    return Optional.empty();
  }

  /** The number of filled orbitals at the {@link #boundary}; 0 for a trace. */
  default int orbitals(int sector) {
    return 0;
  }

  /** The times of a function of τ. */
  default TimeGrid span(TimeGrid time, Algorithm algorithm) {
    return time;
  }

  /** The number of slices, around the middle of the path, on which a chain measures. */
  default int window(TimeGrid time, Algorithm algorithm) {
    return time.slices();
  }

  /** The μ at which a symmetry must hold to be one of the weight. */
  double mu();

  /** The Hartree density, to so many binary digits. */
  double density(double beta, int digits);

  /** Whether the numbers of electrons are free, or else pass this test. */
  boolean allows(Predicate<FermionModel.Electrons> test);

  /** Whether it has states with so many electrons in each sector. */
  default boolean holds(List<Integer> electrons) {
    return true;
  }

  /**
   * The factor e^{−τE} of a state at the energy E above the lowest, for the time τ that closes the
   * path.
   */
  default double weight(double energy, double tau) {
    return Math.exp(-tau * energy);
  }

  /** G(τ) of a particle or a hole among free fermions, as a function of its level. */
  DoubleUnaryOperator propagator(
      double[] levels, int sector, double beta, double tau, boolean isHole);
}
