package dqmc.engine.internal.field;

/**
 * Where a field offers its local moves. A factor is a new diagonal element of e^{−ΔτV} over the
 * old.
 */
public interface Proposals {
  /** The next random number in [0, 1). */
  double uniform();

  /**
   * Decides on rescaling one site, which takes one random number.
   *
   * @return whether the Green's functions took the change, so that the field must too
   */
  boolean offer(int site, Move move);

  /** Offers a change of any few orbitals, and tells whether it was accepted. */
  boolean offer(Change change);

  /** For real weights: the ratio of the determinants that rescaling one site would give. */
  double ratio(int site, double up, double down);

  /** Rescales one site without a decision. */
  void impose(int site, double up, double down);

  /** The real part of tr A (1 − G) at the present stage, summed over all sectors. */
  double expectation(Generator generator);
}
