package dqmc.engine.internal.measure;

import dqmc.engine.internal.ensemble.Ensemble;
import dqmc.engine.internal.term.Hamiltonian;
import dqmc.engine.internal.term.PointGroup;
import dqmc.engine.lattice.Displacements;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.HoleCorrelation;
import dqmc.engine.observable.PairField;
import dqmc.engine.observable.PhononCorrelation;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Averages a table by displacement over the symmetries of its Hamiltonian, while it is read: the
 * point group, Hermiticity, τ ↔ β − τ, and the exchange of particles and holes. Immutable.
 */
public final class Symmetrizer {
  /** Weights on the values of a probe, from its value number {@code first} on. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Share(int first, double[] weights) {}

  /** Entry k equals signs[k] times entry images[k], perhaps conjugated and at β − τ. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Relation(int[] images, double[] signs, boolean conjugates, boolean reverses) {}

  /** Each is averaged over in turn. */
  private final List<List<Relation>> groups = new ArrayList<>();

  private final int size;
  private final int points;
  private final int sites;

  private final Displacements classes;

  public Symmetrizer(FermionModel model, TimeGrid time, Probe probe) {
    Quantity quantity =
        probe.quantity() instanceof HoleCorrelation hole ? hole.green() : probe.quantity();
    size = quantity.size(model);
    points = probe.timing().points(time);
    sites = model.sites();
    classes = new Displacements(model.lattice(), model.lattice().orbitals());
    if (!isByDisplacement(quantity, model)) {
      return;
    }

    groups.add(pointGroup(model, quantity));
    int[] same = IntStream.range(0, sites).toArray();
    Relation identity = relation(same, false, site -> 1, false, false).orElseThrow();
    Consumer<Optional<Relation>> add =
        found -> found.ifPresent(other -> groups.add(List.of(identity, other)));
    add.accept(relation(same, true, site -> 1, true, false));
    boolean isGreen = quantity instanceof SiteCorrelation kind && kind.kind().isGreen();
    boolean inTau = probe.timing() == Timing.SLICES;
    if (inTau && !Ensemble.of(model).isCyclic()) {
      return;
    }
    if (!isGreen && !(quantity instanceof PairField)) {
      add.accept(relation(same, true, site -> 1, false, inTau));
    } else if (isGreen && inTau && model.isHalfFilledBySymmetry()) {
      // G_ij(τ) = η_i η_j G_ji(β − τ).
      for (boolean conjugates : List.of(false, true)) {
        Optional<double[]> signs = model.hamiltonian().holeSigns(conjugates);
        add.accept(signs.flatMap(eta -> relation(same, true, site -> eta[site], conjugates, true)));
      }
    }
  }

  private static boolean isByDisplacement(Quantity quantity, FermionModel model) {
    boolean onSites = model.hamiltonian().modulations.isEmpty();
    return (quantity instanceof SiteCorrelation a && a.grouping() == Grouping.DISPLACEMENT)
        || (quantity instanceof PairField b && b.grouping() == Grouping.DISPLACEMENT)
        || (quantity instanceof PhononCorrelation c
            && c.grouping() == Grouping.DISPLACEMENT
            && onSites);
  }

  /** The relations of the point group. One that reverses a twist or a flux also conjugates. */
  private List<Relation> pointGroup(FermionModel model, Quantity quantity) {
    Hamiltonian h = model.hamiltonian();
    List<Relation> relations = new ArrayList<>();
    for (int[] moved :
        h.remembered(
            "point group",
            int[][].class,
            () -> PointGroup.of(model.lattice()).toArray(int[][]::new))) {
      for (boolean conjugates : List.of(false, true)) {
        String question = "invariant " + conjugates + Arrays.toString(moved);
        if (h.remembered(question, Boolean.class, () -> h.isInvariant(moved, conjugates))
            && (!(quantity instanceof PairField p) || keepsShape(p, model, moved, conjugates))) {
          relation(moved, false, site -> 1, conjugates, false).ifPresent(relations::add);
          break;
        }
      }
    }
    return relations;
  }

  /** Whether the pair field of each site becomes that of its image, times one common phase. */
  private static boolean keepsShape(
      PairField pairs, FermionModel model, int[] moved, boolean conjugates) {
    Map<List<Integer>, Complex> amplitudes = new LinkedHashMap<>();
    for (PairField.Term term : pairs.terms(model.lattice())) {
      amplitudes.merge(List.of(term.up(), term.down()), term.coefficient(model), Complex::add);
    }
    List<Complex> ratios = new ArrayList<>();
    amplitudes.forEach(
        (pair, z) -> {
          if (z.abs() > 1e-12) {
            List<Integer> image = List.of(moved[pair.get(0)], moved[pair.get(1)]);
            ratios.add(
                amplitudes
                    .getOrDefault(image, Complex.ZERO)
                    .divide(conjugates ? z.conjugate() : z));
          }
        });
    return ratios.stream()
        .allMatch(
            ratio ->
                ratio.subtract(ratios.get(0)).abs() < 1e-12 && Math.abs(ratio.abs() - 1) < 1e-12);
  }

  /** Empty unless all pairs of an entry go to one entry, with one sign. */
  private Optional<Relation> relation(
      int[] moved,
      boolean exchanges,
      IntToDoubleFunction eta,
      boolean conjugates,
      boolean reverses) {
    int[] images = new int[size];
    double[] signs = new double[size];
    for (int i = 0; i < sites; i++) {
      for (int j = 0; j < sites; j++) {
        int entry = classes.index(i, j);
        int image =
            exchanges ? classes.index(moved[j], moved[i]) : classes.index(moved[i], moved[j]);
        double sign = eta.applyAsDouble(i) * eta.applyAsDouble(j);
        if (signs[entry] != 0 && (images[entry] != image || signs[entry] != sign)) {
          return Optional.empty();
        }
        images[entry] = image;
        signs[entry] = sign;
      }
    }
    return Optional.of(new Relation(images, signs, conjugates, reverses));
  }

  /** Weights with the same expectation as these, which must lie within one time and one part. */
  public List<Share> spread(int first, double[] weights) {
    if (groups.isEmpty()) {
      return List.of(new Share(first, weights));
    }
    int point = first / size % points;
    boolean isImaginary = first / size >= points;
    // At τ, and at β − τ.
    double[][] spread = new double[2][size];
    System.arraycopy(weights, 0, spread[0], first % size, weights.length);
    for (List<Relation> group : groups) {
      spread = averaged(spread, group, isImaginary);
    }
    int start = first - first % size;
    return Arrays.stream(spread[1]).allMatch(weight -> weight == 0)
        ? List.of(new Share(start, spread[0]))
        : List.of(
            new Share(start, spread[0]),
            new Share(start + (points - 1 - 2 * point) * size, spread[1]));
  }

  private double[][] averaged(double[][] weights, List<Relation> group, boolean isImaginary) {
    double[][] result = new double[2][size];
    for (Relation relation : group) {
      double factor = (isImaginary && relation.conjugates ? -1.0 : 1.0) / group.size();
      for (int side = 0; side < 2; side++) {
        double[] target = result[relation.reverses ? 1 - side : side];
        for (int k = 0; k < size; k++) {
          target[relation.images[k]] += factor * relation.signs[k] * weights[side][k];
        }
      }
    }
    return result;
  }
}
