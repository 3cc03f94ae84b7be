package dqmc.engine.internal.path;

/** The parts of a sweep's time. */
public enum Phase {
  UPDATES,
  WRAPPING,
  STABILIZING,
  GLOBAL_MOVES,
  MEASURING
}
