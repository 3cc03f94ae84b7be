package dqmc.engine.internal.field;

/** A field whose single values can be negated, which leaves their own weights as they are. */
public interface Flips {
  /** The number of values at one time. */
  int count();

  /** The most orbitals of a sector that one value acts on. */
  int rank();

  /** Sets {@code change} to what negating a value would do. */
  void negation(int time, int k, Change change);

  void negate(int time, int k);
}
