package dqmc.engine.internal.term;

import java.util.List;

/**
 * One term of V, the part of a Hamiltonian beside the hopping K. The terms in μ and h are none:
 * they couple to conserved numbers, and so belong to the ensemble.
 */
public sealed interface Term {
  int site();

  /** The other site of a term on two. */
  default int partner() {
    return site();
  }

  /** Its numbers, which are equal for translated copies. */
  List<Double> strengths();

  /** ε n_i. */
  record Level(int site, double energy) implements Term {
    @Override
    public List<Double> strengths() {
      return List.of(energy);
    }
  }

  /** U n_i↑ n_i↓. */
  record OnSite(int site, double u) implements Term {
    @Override
    public List<Double> strengths() {
      return List.of(u);
    }
  }

  /** V (n_i − 1)(n_j − 1). */
  record Densities(int site, int partner, double v) implements Term {
    public Densities {
      if (site == partner) {
        throw new IllegalArgumentException(
            "an interaction between densities needs two sites, not site " + site + " twice");
      }
    }

    @Override
    public List<Double> strengths() {
      return List.of(v);
    }
  }

  /** J s_i · S_j, where site j is a local spin: it always holds one electron, and does not hop. */
  record Exchange(int site, int partner, double coupling) implements Term {
    @Override
    public List<Double> strengths() {
      return List.of(coupling);
    }
  }

  /** ω a†a + g (a + a†)(n_i − 1), for an oscillator of its own. */
  record Oscillator(int site, double omega, double g) implements Term {
    @Override
    public List<Double> strengths() {
      return List.of(omega, g);
    }
  }
}
