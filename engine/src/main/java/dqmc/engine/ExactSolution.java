package dqmc.engine;

import dqmc.engine.internal.chain.Album;
import dqmc.engine.internal.chain.Pictures;
import dqmc.engine.internal.ensemble.Ensemble;
import dqmc.engine.internal.exact.EnergyLevels;
import dqmc.engine.internal.exact.FreeFermions;
import dqmc.engine.internal.exact.ManyBody;
import dqmc.engine.internal.exact.Quadrature;
import dqmc.engine.internal.exact.Solver;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.method.Combinations;
import dqmc.engine.internal.support.Feature;
import dqmc.engine.internal.term.Counterterms;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TermOperators;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Region;
import dqmc.engine.observable.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/**
 * A model solved by diagonalization: up to {@value #MAX_SITES} sites at equal times, {@value
 * #MAX_DISPLACED_SITES} at unequal times, and any number without an interaction. With other flavors
 * or with spins that mix, the limit is a sector of the same size.
 */
public final class ExactSolution {
  public static final int MAX_SITES = 8;
  public static final int MAX_DISPLACED_SITES = 6;

  /** The states of the largest sector on so many sites, rounded up for unequal times. */
  private static final int MAX_STATES = 4900;

  private static final int MAX_DISPLACED_STATES = 1000;
  private static final int MAX_MODES = 20;

  private final FermionModel model;
  private final TimeGrid time;
  private final boolean split;
  private final Solver solver;

  private ExactSolution(FermionModel model, TimeGrid time, @Nullable Algorithm split) {
    this.model = model;
    this.time = time;
    this.split = split != null;
    Counterterms counterterms = split == null ? Counterterms.NONE : split.counterterms();
    FermionModel sampled = model.with(counterterms);
    List<Hopping> hopping =
        split == null ? null : Hopping.of(sampled, time.dtau(), split.kinetic());
    solver =
        isFree(model)
            ? new FreeFermions(model, time, hopping)
            : new ManyBody(
                model, time, new EnergyLevels(sampled, time, hopping, counterterms.offset()));
  }

  /**
   * At Δτ = 0. Functions of τ are given on the grid; their integrals are exact. In a ground state
   * the grid only sets those times.
   */
  public static ExactSolution of(FermionModel model, TimeGrid time) {
    check(model);
    return new ExactSolution(model, time, null);
  }

  /** With the Trotter split and the trapezoid rule of a simulation, which must agree with it. */
  public static ExactSolution withSplit(
      FermionModel model, TimeGrid time, Algorithm.Kinetic kinetic) {
    return withScheme(model, time, Algorithm.DEFAULT.with(kinetic));
  }

  /** Internal: with the split and the counterterms of an algorithm. */
  public static ExactSolution withScheme(FermionModel model, TimeGrid time, Algorithm algorithm) {
    check(model);
    if (!algorithm.counterterms().equals(Counterterms.NONE)) {
      Combinations.checkCorrected(new Setup(model, time, algorithm, List.of(), Responses.NONE));
    }
    Slices.checkRange(model, model.mu(), time.dtau());
    return new ExactSolution(model, time, algorithm);
  }

  private static boolean isFree(FermionModel model) {
    return model.potential().isFree() && model.numbers().isEmpty();
  }

  private static void check(FermionModel model) {
    FermionSimulation.checkSites(model.sites());
    // Refuses phonons before the size.
    TermOperators.sum(model.potential().of(Term.Vibration.class), model.flavors());
    checkSize(model, MAX_STATES, "");
  }

  private static void checkSize(FermionModel model, int states, String what) {
    IntPredicate fits =
        sites -> {
          ModeLayout layout = new ModeLayout(sites, model.flavors(), model.layout().mixesSpins());
          double ways =
              CombinatoricsUtils.binomialCoefficientDouble(layout.size(), layout.size() / 2);
          return Math.pow(ways, layout.sectors()) <= states;
        };
    int limit = IntStream.rangeClosed(1, MAX_MODES / model.flavors()).filter(fits).max().orElse(0);
    long spins = IntStream.range(0, model.sites()).filter(model.potential()::isLocalSpin).count();
    if (!isFree(model) && model.sites() - spins / 2.0 > limit) {
      throw new IllegalArgumentException(
          "exact solves %sup to %d %s%s, not %d%s; use a smaller lattice"
              .formatted(
                  what,
                  limit,
                  model.numbers().isEmpty() ? "interacting sites" : "sites at fixed numbers",
                  model.layout().mixesSpins()
                      ? " whose spins mix"
                      : model.flavors() == 2 ? "" : " with flavors = " + model.flavors(),
                  model.sites() - spins,
                  spins == 0 ? "" : " with spins, which count half"));
    }
  }

  /** −ln Tr ρ² of these sites. */
  public double renyiEntropy(List<Integer> sites) {
    return -Math.log(solver.purity(new Region(sites).within(model)));
  }

  /** Internal: every picture of the occupations, with its probability as its weight. */
  public Pictures pictures() {
    Album album = new Album(2 * model.sites());
    byte[] occupied = new byte[2 * model.sites()];
    solver.occupations(
        (state, probability) -> {
          IntStream.range(0, occupied.length).forEach(k -> occupied[k] = (byte) (state >> k & 1));
          album.add(probability, occupied);
        });
    album.commit();
    return album.pictures();
  }

  /** The values of a probe, in the order of a simulation's sample. */
  public double[] values(Probe probe) {
    int size = probe.quantity().size(model);
    int parts = probe.quantity().isComplex(model) ? 2 : 1;
    Timing timing = probe.timing();
    if (timing == Timing.EQUAL) {
      return Arrays.copyOf(solver.equalTime(probe.quantity()), parts * size);
    }
    checkSize(model, MAX_DISPLACED_STATES, "unequal-time values ");
    Ensemble.of(model)
        .support()
        .check(feature -> feature == Feature.INTEGRALS && timing.isIntegral());
    int points = timing.points(time);
    double frequency = 2 * Math.PI / time.beta();
    boolean onGrid = split || timing == Timing.SLICES;
    Quadrature rule =
        Quadrature.graded(time.beta(), solver.energyRange(), (points - 1) * frequency);
    double[] taus =
        onGrid
            ? IntStream.rangeClosed(0, time.slices()).mapToDouble(l -> l * time.dtau()).toArray()
            : rule.nodes;
    double[][] samples = solver.displaced(probe.quantity(), taus);
    double[] values = new double[parts * size * points];
    for (int k = 0; k < taus.length; k++) {
      for (int point = 0; point < points; point++) {
        double weight =
            onGrid
                ? timing.weight(time, point, k)
                : rule.weights[k] * Math.cos(point * frequency * taus[k]);
        for (int i = 0; weight != 0 && i < parts * size; i++) {
          values[(i / size * points + point) * size + i % size] += weight * samples[k][i];
        }
      }
    }
    return values;
  }
}
