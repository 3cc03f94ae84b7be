package dqmc.engine.internal.path;

/** Charges the time since the last mark to a phase. It costs nothing until it is started. */
public final class Profile {
  private final long[] nanos = new long[Phase.values().length];
  private boolean running;
  private long mark;

  public void start() {
    running = true;
  }

  void begin() {
    if (running) {
      mark = System.nanoTime();
    }
  }

  @SuppressWarnings("EnumOrdinal") // An EnumMap would box.
  void end(Phase phase) {
    if (running) {
      long now = System.nanoTime();
      nanos[phase.ordinal()] += now - mark;
      mark = now;
    }
  }

  @SuppressWarnings("EnumOrdinal")
  public long nanos(Phase phase) {
    return nanos[phase.ordinal()];
  }
}
