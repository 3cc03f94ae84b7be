package dqmc.engine.internal.path;

/** How near the fields are to equilibrium during a sweep, which decides how much drift is borne. */
public enum Regime {
  /** Results rest on this sweep. */
  SAMPLING,
  /** A sweep of the warm-up, whose start is far from equilibrium for a moment. */
  WARMING,
  /** The fields are pushed into another sector. G is then huge, and no result rests on it. */
  PUSHED
}
