package dqmc.engine;

import dqmc.engine.internal.chain.Instability;

/** Rounding has overwhelmed a chain, and nothing that the engine can change would mend it. */
public final class UnstableException extends ArithmeticException {
  public UnstableException(String message) {
    super(message);
  }

  /** Runs a part of the sweep, whose own exception is not public. */
  static void from(Runnable action) {
    try {
      action.run();
    } catch (Instability problem) {
      throw new UnstableException(String.valueOf(problem.getMessage()));
    }
  }
}
