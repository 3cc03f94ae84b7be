package dqmc.engine.lattice;

/**
 * A family of bonds: from an orbital of each cell to an orbital of the cell at an offset.
 *
 * @param second whether these are second neighbors, which hop with t′
 */
public record Link(int from, int to, Offset offset, boolean second) {
  /** Internal: the same bonds, taken from their other ends. */
  public Link reversed() {
    return new Link(/* from= */ to, /* to= */ from, Offset.ZERO.minus(offset), second);
  }
}
