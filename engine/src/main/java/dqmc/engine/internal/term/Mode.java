package dqmc.engine.internal.term;

/** One fermion orbital, a site and a flavor, as a number. With two flavors, 0 is spin up. */
public final class Mode {
  public static final int MAX_FLAVORS = 16;

  private Mode() {}

  public static int of(int site, int flavor) {
    return site * MAX_FLAVORS + flavor;
  }

  public static int site(int mode) {
    return mode / MAX_FLAVORS;
  }

  public static int flavor(int mode) {
    return mode % MAX_FLAVORS;
  }
}
