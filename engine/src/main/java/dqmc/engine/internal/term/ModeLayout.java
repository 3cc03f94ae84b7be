package dqmc.engine.internal.term;

/**
 * How the orbitals fall into sectors, between which no electron moves. Each flavor is a sector,
 * unless the two spins mix: then one sector holds all of spin up and then all of spin down.
 */
public record ModeLayout(int sites, int flavors, boolean mixesSpins) {
  public int sectors() {
    return mixesSpins ? 1 : flavors;
  }

  /** The sectors whose matrices can differ. Beyond two flavors, all are like the first. */
  public int distinctSectors() {
    return sectors() == 2 ? 2 : 1;
  }

  /** The orbitals of a sector. */
  public int size() {
    return mixesSpins ? 2 * sites : sites;
  }

  public int sector(int mode) {
    return mixesSpins ? 0 : Mode.flavor(mode);
  }

  /** The place of a mode within its sector. */
  public int index(int mode) {
    return Mode.site(mode) + (mixesSpins ? sites * Mode.flavor(mode) : 0);
  }

  /** The inverse of {@link #index}. */
  public int mode(int sector, int index) {
    return Mode.of(index % sites, sector + index / sites);
  }
}
