package dqmc.engine.internal.field;

import java.util.List;
import java.util.stream.Stream;

/**
 * An interaction rewritten as fields.
 *
 * @param globalMoves how many global moves a sweep needs to be ergodic
 * @param passes how often a sweep passes over the fields
 */
public record Decoupling(List<Field> fields, Channel channel, int globalMoves, int passes) {
  public Decoupling(List<Field> fields, Channel channel, int globalMoves) {
    this(fields, channel, globalMoves, 1);
  }

  /** With one more field. */
  public Decoupling with(Field field, Channel itsChannel) {
    return new Decoupling(
        Stream.concat(fields.stream(), Stream.of(field)).toList(),
        channel.and(itsChannel),
        globalMoves,
        passes);
  }

  /** What the fields couple to, which decides whether one spin gives the other. */
  public enum Channel {
    NONE,
    SPIN,
    CHARGE,
    MIXED;

    public Channel and(Channel other) {
      return this == NONE || this == other ? other : other == NONE ? this : MIXED;
    }
  }
}
