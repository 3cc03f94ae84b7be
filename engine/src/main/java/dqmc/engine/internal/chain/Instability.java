package dqmc.engine.internal.chain;

/** Rounding has overwhelmed a chain, and nothing that the engine can change would mend it. */
public final class Instability extends ArithmeticException {
  public Instability(String message) {
    super(message);
  }
}
