package dqmc.engine.observable;

import dqmc.engine.model.TimeGrid;

/** What is kept of a function of imaginary time. */
public enum Timing {
  /** τ = 0. */
  EQUAL,
  /** Every τ = lΔτ, from l = 0 to M. */
  SLICES,
  /** ∫dτ from 0 to β. */
  INTEGRAL,
  /** ∫dτ cos(ω_m τ), with ω_m = 2πm/β, from m = 0 to M/2. */
  MATSUBARA;

  public boolean isIntegral() {
    return this == INTEGRAL || this == MATSUBARA;
  }

  public int points(TimeGrid time) {
    return switch (this) {
      case EQUAL, INTEGRAL -> 1;
      case SLICES -> time.slices() + 1;
      case MATSUBARA -> time.slices() / 2 + 1;
    };
  }

  /** The share of a slice in a point; integrals follow the trapezoid rule. */
  public double weight(TimeGrid time, int point, int slice) {
    return switch (this) {
      case EQUAL -> 1;
      case SLICES -> point == slice ? 1 : 0;
      case INTEGRAL, MATSUBARA ->
          (slice == 0 || slice == time.slices() ? 0.5 : 1)
              * time.dtau()
              * (point == 0 ? 1 : Math.cos(2 * Math.PI * point * slice / time.slices()));
    };
  }
}
