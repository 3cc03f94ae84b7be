package dqmc.engine.internal.chain;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * Reads saved state as plain data. Every size is checked against the bytes that remain before
 * anything is allocated; bad data gives an {@link IllegalArgumentException}.
 */
public final class StateReader {
  private final ByteBuffer buffer;

  public StateReader(byte[] bytes) {
    this(ByteBuffer.wrap(bytes));
  }

  public StateReader(ByteBuffer bytes) {
    buffer = bytes.slice();
  }

  private ByteBuffer need(long bytes) {
    check(bytes <= buffer.remaining(), "it ends too early");
    return buffer;
  }

  public static void check(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException("the saved state does not fit this run: " + problem);
    }
  }

  public int integer(int least, int most) {
    int value = need(Integer.BYTES).getInt();
    check(value >= least && value <= most, "a size is out of range");
    return value;
  }

  public long count() {
    long value = need(Long.BYTES).getLong();
    check(value >= 0, "a count is negative");
    return value;
  }

  public double number() {
    double value = need(Double.BYTES).getDouble();
    check(Double.isFinite(value), "a number is not finite");
    return value;
  }

  public double[] array() {
    int length = integer(0, Integer.MAX_VALUE);
    boolean small = integer(1, Double.BYTES) == 1;
    need((long) length * (small ? 1 : Double.BYTES));
    double[] values = new double[length];
    Arrays.setAll(values, i -> small ? buffer.get() : number());
    return values;
  }

  /** An array, which is not copied if it lies outside the heap. */
  public DoubleBuffer view() {
    int start = buffer.position();
    int length = integer(0, Integer.MAX_VALUE);
    if (!buffer.isDirect() || integer(1, Double.BYTES) == 1) {
      buffer.position(start);
      return DoubleBuffer.wrap(array());
    }
    DoubleBuffer view = need((long) length * Double.BYTES).asDoubleBuffer().limit(length);
    for (int k = 0; k < length; k++) {
      number();
    }
    return view;
  }

  /** Reads an array whose length is known. */
  public void fill(double[] target) {
    double[] values = array();
    check(values.length == target.length, "an array has another length");
    System.arraycopy(values, 0, target, 0, values.length);
  }

  /** What {@link StateWriter#bytes} wrote, without a copy. */
  public ByteBuffer part() {
    int length = integer(0, Integer.MAX_VALUE);
    ByteBuffer part = need(length).slice(buffer.position(), length);
    buffer.position(buffer.position() + length);
    return part;
  }

  public byte[] bytes() {
    ByteBuffer part = part();
    byte[] values = new byte[part.limit()];
    part.get(values);
    return values;
  }

  /** Passes over a mark, if it comes next. */
  public boolean skips(long mark) {
    boolean found = need(Long.BYTES).getLong(buffer.position()) == mark;
    buffer.position(buffer.position() + (found ? Long.BYTES : 0));
    return found;
  }

  public boolean hasMore() {
    return buffer.hasRemaining();
  }
}
