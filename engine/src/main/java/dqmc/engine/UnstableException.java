package dqmc.engine;

/** Rounding has overwhelmed a chain, and nothing that the engine can change would mend it. */
public final class UnstableException extends ArithmeticException {
  public UnstableException(String message) {
    super(message);
  }
}
