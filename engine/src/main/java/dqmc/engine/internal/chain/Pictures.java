package dqmc.engine.internal.chain;

import java.nio.ByteBuffer;

/**
 * Stored pictures, in the order of their sweeps. Each has its sweep, its weight, and a bit for each
 * orbital: those of spin up, and then those of spin down. Immutable.
 */
public final class Pictures {
  public static final Pictures NONE = new Pictures(0, 1, ByteBuffer.allocate(0));

  static final int WEIGHT = Long.BYTES;
  static final int BITS = WEIGHT + Double.BYTES;

  /** The pictures are those of every so many sweeps. */
  public final int stride;

  final int orbitals;
  final ByteBuffer records;
  private final int length;

  Pictures(int orbitals, int stride, ByteBuffer records) {
    this.orbitals = orbitals;
    this.stride = stride;
    this.records = records;
    length = length(orbitals);
  }

  /** The bytes of one picture. */
  static int length(int orbitals) {
    return BITS + (orbitals + Byte.SIZE - 1) / Byte.SIZE;
  }

  public static Pictures read(StateReader in) {
    Pictures found =
        new Pictures(in.integer(1, 1 << 24), in.integer(1, Integer.MAX_VALUE), in.part());
    StateReader.check(found.records.limit() % found.length == 0, "a picture is cut off");
    return found;
  }

  public void write(StateWriter out) {
    byte[] bytes = new byte[records.limit()];
    records.get(0, bytes);
    out.integers(orbitals, stride);
    out.bytes(bytes);
  }

  /** Whether the run takes pictures at all. */
  public boolean areTaken() {
    return orbitals > 0;
  }

  public int size() {
    return records.limit() / length;
  }

  /** The measured sweep of a picture, from 0. */
  public long sweep(int picture) {
    return records.getLong(picture * length);
  }

  public double weight(int picture) {
    return records.getDouble(picture * length + WEIGHT);
  }

  /** 0 or 1. */
  public int occupation(int picture, int orbital) {
    return records.get(picture * length + BITS + orbital / Byte.SIZE) >> (orbital % Byte.SIZE) & 1;
  }
}
