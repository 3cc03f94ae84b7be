package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The unrestricted mean field of U and V, weakened to an effective U. A state is a list of density
 * matrices ρ_ij = ⟨c†_j c_i⟩, one for each sector.
 */
public final class HartreeFock {
  /** The temperatures of a slow cooling, in units of Σ_j |t_ij|. */
  private static final double[] COOLING = {0.12, 0.08, 0.05, 0.03, 0.015, 0.005, 0};

  /** Stands for a temperature of 0, and fills the levels of an open shell alike. */
  private static final double FROZEN = 1e-9;

  private static final int MOST_ITERATIONS = 60;
  private static final double MIXING = 0.6;
  private static final double CONVERGED = 1e-6;

  /** The width of the random densities of a start, and of the noise at each later temperature. */
  private static final double START = 0.5;

  private static final double NOISE = 0.02;

  /** There are 16 starts up to 64 orbitals, and 2 from 512 on. */
  private static final int ORBITALS_OF_ALL_STARTS = 1024;

  /** The effective U that a fit tries, over Σ_j |t_ij|. Weaker ones guide open shells poorly. */
  private static final double[] FITTED = {0.5, 0.56, 0.62, 0.69, 0.76, 0.85, 0.95, 1.1, 1.3};

  public final double effectiveU;

  private final FermionModel model;
  private final ModeLayout layout;
  private final double[] electrons;
  private final double temperature;
  private final double scale;
  private final double occupation;
  private final List<Matrix> oneBody;
  private final Scalar element = new Scalar();

  /**
   * With so many {@code electrons} in each sector. The effective U stands for {@link #coupling}.
   */
  public HartreeFock(
      FermionModel model, double effectiveU, double[] electrons, double temperature) {
    this.model = model;
    this.effectiveU = effectiveU;
    this.electrons = electrons;
    this.temperature = Math.max(FROZEN, temperature);
    scale = coupling(model) == 0 ? 0 : effectiveU / coupling(model);
    layout = model.layout();
    occupation = Arrays.stream(electrons).sum() / (2 * model.sites());
    // The part of U that is scaled away acts through the mean occupation.
    oneBody =
        IntStream.range(0, layout.sectors())
            .mapToObj(s -> oneBody(model, s, (1 - scale) * occupation + scale / 2))
            .toList();
  }

  /** The hopping and the levels of a sector, where the other spin has this occupation. */
  public static Matrix oneBody(FermionModel model, int sector, double other) {
    Matrix h = Hopping.matrix(model, sector);
    for (int i = 0; i < h.rows; i++) {
      int mode = model.layout().mode(sector, i);
      h.add(
          i,
          i,
          model.potential().centerLevel(mode)
              + (other - 0.5) * model.potential().onSite(Mode.site(mode)));
    }
    return h;
  }

  /** The largest |U| or |V|. */
  public static double coupling(FermionModel model) {
    return DoubleStream.concat(
            IntStream.range(0, model.sites()).mapToDouble(model.potential()::onSite),
            model.potential().of(Term.Densities.class).stream().mapToDouble(Term.Densities::v))
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  /** So many times the largest Σ_j |t_ij|, but no more than the {@link #coupling}. */
  public static double weakened(FermionModel model, double share) {
    return Math.min(coupling(model), share * hopping(model));
  }

  private static double hopping(FermionModel model) {
    return Arrays.stream(model.hoppingStrength()).max().orElseThrow();
  }

  /**
   * The effective U whose mean field of these densities gives them back best (Qin, Shi and Zhang,
   * Phys. Rev. B 94, 235119).
   */
  public static HartreeFock fitted(
      FermionModel model, List<Matrix> state, double[] electrons, double temperature) {
    return Arrays.stream(FITTED)
        .map(share -> weakened(model, share))
        .distinct()
        .mapToObj(u -> new HartreeFock(model, u, electrons, temperature))
        .min(Comparator.comparingDouble(field -> misfit(field.answer(state), state)))
        .orElseThrow();
  }

  /** Σ (n − n′)² over all modes. */
  public static double misfit(List<Matrix> state, List<Matrix> other) {
    double sum = 0;
    for (int s = 0; s < state.size(); s++) {
      for (int i = 0; i < state.get(s).rows; i++) {
        sum += Math.pow(state.get(s).get(i, i) - other.get(s).get(i, i), 2);
      }
    }
    return sum;
  }

  /** The state with the same occupation everywhere. */
  public List<Matrix> uniform() {
    List<Matrix> state = oneBody.stream().map(h -> h.sibling(h.rows, h.rows)).toList();
    IntStream.range(0, state.size())
        .forEach(s -> state.get(s).addToDiagonal(electrons[s] / layout.size()));
    return state;
  }

  /** The lowest solution of several starts. Each is random, and finds its pattern as it cools. */
  public List<Matrix> lowest(UniformRandomProvider random) {
    int starts = Math.max(2, Math.min(16, ORBITALS_OF_ALL_STARTS / layout.size()));
    return IntStream.range(0, starts)
        .mapToObj(k -> cooled(k % 2 == 0 ? START : NOISE, random))
        .min(Comparator.comparingDouble(state -> energy(answer(state))))
        .orElseThrow();
  }

  private List<Matrix> cooled(double width, UniformRandomProvider random) {
    List<Matrix> state = uniform();
    for (int stage = 0; stage < COOLING.length; stage++) {
      for (Matrix density : state) {
        for (int i = 0; i < density.rows; i++) {
          density.add(i, i, (stage == 0 ? width : NOISE) * (random.nextDouble() - 0.5));
        }
      }
      double change = 1;
      for (int k = 0; k < MOST_ITERATIONS && change > CONVERGED; k++) {
        List<Matrix> next = answer(state, Math.max(temperature, COOLING[stage] * hopping(model)));
        change = 0;
        for (int s = 0; s < next.size(); s++) {
          change = Math.max(change, next.get(s).distance(state.get(s)));
          state.get(s).scale(1 - MIXING);
          state.get(s).addScaled(MIXING, next.get(s));
        }
      }
    }
    return state;
  }

  /** The state that fills the levels of this one's mean field. */
  public List<Matrix> answer(List<Matrix> state) {
    return answer(state, temperature);
  }

  private List<Matrix> answer(List<Matrix> state, double warmth) {
    return IntStream.range(0, state.size())
        .mapToObj(
            s -> {
              HermitianEigen levels = levels(state, s);
              double mu = chemicalPotential(levels.values, electrons[s], warmth);
              return levels.map(level -> fermi((level - mu) / warmth));
            })
        .toList();
  }

  public HermitianEigen levels(List<Matrix> state, int sector) {
    return new HermitianEigen(fock(state, sector));
  }

  /** The diagonal of the mean field of a sector, from the μ that gives it its electrons. */
  public double[] potential(List<Matrix> state, int sector) {
    Matrix h = fock(state, sector);
    double mu = chemicalPotential(levels(state, sector).values, electrons[sector], temperature);
    return IntStream.range(0, h.rows).mapToDouble(i -> h.get(i, i) - mu).toArray();
  }

  private static double fermi(double x) {
    return 1 / (1 + Math.exp(x));
  }

  private static double chemicalPotential(double[] levels, double count, double warmth) {
    double low = levels[0] - 40 * warmth;
    double high = levels[levels.length - 1] + 40 * warmth;
    for (int step = 0; step < 60; step++) {
      double mu = (low + high) / 2;
      double excess =
          Arrays.stream(levels).map(level -> fermi((level - mu) / warmth)).sum() - count;
      // In a gap the count stays within rounding of its target, and the search ends there.
      low = excess < 1e-9 ? mu : low;
      high = excess > -1e-9 ? mu : high;
    }
    return (low + high) / 2;
  }

  /** h and the mean field of each pair of modes that interact, in terms of ρ − ½. */
  private Matrix fock(List<Matrix> state, int sector) {
    Matrix h = oneBody.get(sector).copy();
    for (int i = 0; i < 2 * model.sites(); i++) {
      couple(
          h,
          state,
          sector,
          Mode.of(i / 2, i % 2),
          Mode.of(i / 2, 1 - i % 2),
          model.potential().onSite(i / 2));
    }
    for (Term.Densities bond : model.potential().of(Term.Densities.class)) {
      for (int spins = 0; spins < 4; spins++) {
        int first = Mode.of(bond.site(), spins / 2);
        int second = Mode.of(bond.partner(), spins % 2);
        couple(h, state, sector, first, second, bond.v());
        couple(h, state, sector, second, first, bond.v());
      }
    }
    return h;
  }

  /** Adds the Hartree and the Fock term that one mode feels from another. */
  private void couple(
      Matrix h, List<Matrix> state, int sector, int mode, int other, double strength) {
    int i = layout.index(mode);
    int j = layout.index(other);
    if (layout.sector(mode) == sector) {
      h.add(i, i, scale * strength * (state.get(layout.sector(other)).get(j, j) - 0.5));
      if (layout.sector(other) == sector) {
        state.get(sector).get(i, j, element).multiply(-scale * strength);
        h.add(i, j, element.re, element.im);
      }
    }
  }

  /** Tr[hρ] + Tr[(F − h)(ρ − ½)]/2 with the mean field F, which is the energy up to a constant. */
  private double energy(List<Matrix> state) {
    double sum = 0;
    for (int s = 0; s < state.size(); s++) {
      Matrix fock = fock(state, s);
      Matrix h = oneBody.get(s);
      for (int k = 0; k < fock.data.length; k++) {
        sum += (fock.data[k] + h.data[k]) / 2 * state.get(s).data[k];
      }
      for (int i = 0; i < h.rows; i++) {
        sum -= (fock.get(i, i) - h.get(i, i)) / 4;
      }
    }
    return sum;
  }
}
