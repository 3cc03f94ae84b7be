package dqmc.engine.internal.exact;

import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.Hamiltonian;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Quantity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The energies and eigenvectors of H, or of −ln(one Trotter slice)/Δτ, sector by sector. */
final class EnergyLevels {
  final FockSpace space;
  private final Map<List<Integer>, Matrix> vectors = new HashMap<>();
  private final Map<List<Integer>, double[]> energies = new LinkedHashMap<>();

  /** With the {@code hopping} of each spin, those of the split. */
  EnergyLevels(FermionModel model, TimeGrid time, @Nullable List<Hopping> hopping) {
    space = new FockSpace(model);
    Hamiltonian h = model.hamiltonian();
    Polynomial field = new Polynomial();
    h.modes()
        .filter(mode -> h.layout.mixesSpins())
        .forEach(mode -> field.addLevel(mode, h.splitting(mode)));
    Operator potential =
        TermOperators.sum(h.potential.terms(), model.flavors())
            .plus(TermOperators.of(field.add(1, h.potential.added.rest)));
    Operator hamiltonian =
        Operator.sum(
                new BondEnergies().definition(model).stream().map(Quantity.Part::later).toList())
            .plus(potential);
    Function<List<Integer>, HermitianEigen> solver =
        hopping == null
            ? sector -> new HermitianEigen(space.matrix(hamiltonian, sector, model.isComplex()))
            : new TrotterSlice(model, space, potential, hopping, time.dtau())::diagonalize;
    Map<List<Integer>, HermitianEigen> solved = new HashMap<>();
    for (List<Integer> sector : space.sectors()) {
      if (holds(model, sector)) {
        // μ and h are constant within a sector, so exchanging like flavors leaves its eigenvectors
        // alone.
        HermitianEigen eigen =
            solved.computeIfAbsent(
                h.isIsotropic()
                    ? sector.stream().sorted(Comparator.reverseOrder()).toList()
                    : sector,
                solver);
        double shift =
            model.mu() * sector.stream().mapToInt(n -> n).sum()
                + (sector.size() == 2 ? model.zeeman() * (sector.get(0) - sector.get(1)) : 0);
        vectors.put(sector, eigen.vectors);
        energies.put(sector, Arrays.stream(eigen.values).map(e -> e - shift).toArray());
      }
    }
    double lowest = all().min().orElseThrow();
    energies.values().forEach(e -> Arrays.setAll(e, k -> e[k] - lowest));
  }

  private static boolean holds(FermionModel model, List<Integer> sector) {
    return model.electrons().isEmpty()
        || IntStream.range(0, sector.size()).allMatch(k -> sector.get(k) == model.electronsIn(k));
  }

  /** Those that play a part. */
  Set<List<Integer>> sectors() {
    return energies.keySet();
  }

  /** Measured from the ground state. */
  double[] energies(List<Integer> sector) {
    return Objects.requireNonNull(energies.get(sector));
  }

  Matrix vectors(List<Integer> sector) {
    return Objects.requireNonNull(vectors.get(sector));
  }

  DoubleStream all() {
    return energies.values().stream().flatMapToDouble(Arrays::stream);
  }
}
