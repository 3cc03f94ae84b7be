package dqmc.engine.internal.path;

import dqmc.engine.internal.measure.DisplacedMeter;
import dqmc.engine.internal.measure.EqualTimeMeter;
import org.jspecify.annotations.Nullable;

/** A way to take the fields through a sweep with accurate Green's functions. */
interface Sweeper {
  /** Recomputes everything from the fields, as they and the blocks now are. */
  void restart();

  /** Considers this share of the local moves, and measures on the way if there is a meter. */
  void sweep(Regime regime, double eagerness, @Nullable EqualTimeMeter meter);

  /** Leads the meter through one pass from this slice on, with the fields fixed. */
  void measure(DisplacedMeter meter, int start);

  /** After the last pass: makes ready for a sweep. */
  default void endMeasuring() {}

  /** Σ ln |det| over the computed spins, as of the last sweep or restart. */
  double logDeterminants();

  /** Σ ln |det| for fields that have changed since the last sweep or restart. */
  double proposedLogDeterminants();

  /** The slice at which the next sweep starts: 0 or M. */
  int position();

  /** Takes effect at the next {@link #restart}. */
  void setPosition(int slice);

  /** The number of electrons of a computed spin, as of the last sweep or restart. */
  double electrons(int spin);
}
