package dqmc.engine.internal.green;

import java.util.Arrays;

/** A partition of the slices 0…M into blocks, at whose boundaries Green's functions are fresh. */
public final class SliceBlocks {
  private final boolean[] boundary;
  private int count;
  private boolean orthonormal;

  public SliceBlocks(int slices) {
    boundary = new boolean[slices + 1];
  }

  public int slices() {
    return boundary.length - 1;
  }

  public int count() {
    return count;
  }

  /** Divides the slices as evenly as they allow. */
  public void divide(int blocks) {
    Arrays.fill(boundary, false);
    for (long k = 0; k <= blocks; k++) {
      boundary[(int) (k * slices() / blocks)] = true;
    }
    count = blocks;
  }

  public void split(int slice) {
    count += boundary[slice] ? 0 : 1;
    boundary[slice] = true;
  }

  public boolean isBoundary(int slice) {
    return boundary[slice];
  }

  /** The nearest boundary above (direction 1) or below (−1). */
  public int next(int slice, int direction) {
    int next = slice + direction;
    while (!boundary[next]) {
      next += direction;
    }
    return next;
  }

  /** Whether products are re-based by QR in place of elimination. */
  public boolean isOrthonormal() {
    return orthonormal;
  }

  public void setOrthonormal(boolean value) {
    orthonormal = value;
  }
}
