package dqmc.engine.internal.chain;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The {@link Pictures} of a running chain. When it is full it keeps those of every second sweep,
 * then of every fourth, and so on. So its size is bounded, and an extended run equals a long one.
 */
public final class Album {
  private static final int CAPACITY = 1 << 24;

  /** The bytes that a full album takes while a checkpoint is made. */
  public static final double MEMORY = 6.0 * CAPACITY;

  private final int orbitals;
  private final int length;
  private ByteBuffer records = ByteBuffer.allocate(0);
  private long sweep;
  private int stride = 1;

  /**
   * The ends, in bytes, of the pictures whose weights are final, of those that stand, and of all.
   */
  private int scaled;

  private int committed;
  private int pending;

  public Album(int orbitals) {
    this.orbitals = orbitals;
    length = Pictures.length(orbitals);
  }

  public boolean keepsThisSweep() {
    return sweep % stride == 0;
  }

  /** Adds a picture with a 0 or 1 for each orbital. It stands once it is committed. */
  public void add(double weight, byte[] occupations) {
    if (pending + length > records.capacity()) {
      records = ByteBuffer.wrap(Arrays.copyOf(records.array(), 3 * (pending + length) / 2));
    }
    records.putLong(pending, sweep).putDouble(pending + Pictures.WEIGHT, weight);
    byte[] bytes = records.array();
    Arrays.fill(bytes, pending + Pictures.BITS, pending + length, (byte) 0);
    for (int k = 0; k < orbitals; k++) {
      bytes[pending + Pictures.BITS + k / Byte.SIZE] |= (byte) (occupations[k] << (k % Byte.SIZE));
    }
    pending += length;
  }

  public void commit() {
    committed = pending;
  }

  public void discard() {
    pending = committed;
  }

  /** Multiplies the weights of the pictures that were committed since the last such call. */
  public void scaleLatest(double factor) {
    for (; scaled < committed; scaled += length) {
      records.putDouble(
          scaled + Pictures.WEIGHT, factor * records.getDouble(scaled + Pictures.WEIGHT));
    }
  }

  /** Ends a measured sweep. */
  public void endSweep() {
    sweep++;
    if (committed > CAPACITY) {
      stride *= 2;
      pending = 0;
      for (int at = 0; at < committed; at += length) {
        if (records.getLong(at) % stride == 0) {
          System.arraycopy(records.array(), at, records.array(), pending, length);
          pending += length;
        }
      }
      commit();
    }
    scaled = committed;
  }

  public Pictures pictures() {
    return new Pictures(
        orbitals, stride, ByteBuffer.wrap(Arrays.copyOf(records.array(), committed)));
  }

  /** Goes on from the pictures of so many measured sweeps. */
  public void restore(Pictures stored, long sweeps) {
    StateReader.check(stored.orbitals == orbitals, "it lacks its pictures");
    pending = stored.records.limit();
    committed = pending;
    scaled = pending;
    records = ByteBuffer.allocate(pending).put(0, stored.records, 0, pending);
    stride = stored.stride;
    sweep = sweeps;
  }
}
