package dqmc.engine.internal.exact;

import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.SymmetricEigen;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The energies and eigenvectors of H, or of −ln(one Trotter slice)/Δτ, sector by sector. */
final class EnergyLevels {
  final FockSpace space;

  private final SymmetricEigen[][] sectors;
  private final double[][][] energies;

  EnergyLevels(FermionModel model, TimeGrid time, @Nullable Hopping hopping) {
    int sites = model.sites();
    space = new FockSpace(model);
    sectors = new SymmetricEigen[sites + 1][sites + 1];
    energies = new double[sites + 1][sites + 1][];
    Operator potential = TermOperators.sum(model.potential().terms());
    Operator kinetic =
        Operator.sum(
            new BondEnergies()
                .definition(model).stream()
                    .map(part -> part.later().times(part.weight() * sites))
                    .toList());
    // μ and h are constant within a sector, so flipping the spins leaves its eigenvectors alone.
    for (int up = 0; up <= sites; up++) {
      for (int down = 0; down <= up; down++) {
        energies[up][down] = new double[0];
        energies[down][up] = new double[0];
        if (!space.has(up, down) || !(holds(model, up, down) || holds(model, down, up))) {
          continue;
        }
        SymmetricEigen eigen =
            hopping == null
                ? new SymmetricEigen(space.matrix(kinetic.plus(potential), up, down))
                : split(space.matrix(potential, up, down), hopping, time.dtau(), up, down);
        double charge = model.mu() * (up + down);
        double spin = model.zeeman() * (up - down);
        sectors[up][down] = eigen;
        sectors[down][up] = eigen;
        if (holds(model, up, down)) {
          energies[up][down] = Arrays.stream(eigen.values).map(e -> e - charge - spin).toArray();
        }
        if (holds(model, down, up)) {
          energies[down][up] = Arrays.stream(eigen.values).map(e -> e - charge + spin).toArray();
        }
      }
    }
    double lowest = all().min().orElseThrow();
    Arrays.stream(energies)
        .flatMap(Arrays::stream)
        .forEach(e -> Arrays.setAll(e, k -> e[k] - lowest));
  }

  private static boolean holds(FermionModel model, int up, int down) {
    return model.electrons().map(e -> e.up() == up && e.down() == down).orElse(true);
  }

  /** Diagonalizes e^{−ΔτK/2} e^{−ΔτV} e^{−ΔτK/2}. */
  private SymmetricEigen split(Matrix potential, Hopping hopping, double dtau, int up, int down) {
    Matrix single = Matrix.identity(space.sites);
    hopping.half().apply(single, new Matrix(space.sites, space.sites));
    Matrix half = space.transformation(single, up, down);
    double[] diagonal =
        IntStream.range(0, half.rows).mapToDouble(k -> potential.get(k, k)).toArray();
    double least = Arrays.stream(diagonal).min().orElseThrow();
    Matrix scaled = half.copy();
    if (Arrays.stream(potential.data).filter(v -> v != 0).count()
        == Arrays.stream(diagonal).filter(v -> v != 0).count()) {
      scaled.scaleColumns(
          Arrays.stream(diagonal).map(v -> Math.exp(-dtau * (v - least))).toArray());
    } else {
      Gemm.multiply(
          half, new SymmetricEigen(potential).map(v -> Math.exp(-dtau * (v - least))), scaled);
    }
    Gemm.multiply(scaled, half, potential);
    SymmetricEigen eigen = new SymmetricEigen(potential);
    Arrays.setAll(
        eigen.values, k -> least - Math.log(Math.max(eigen.values[k], Double.MIN_NORMAL)) / dtau);
    return eigen;
  }

  /** Measured from the ground state; empty for a sector that plays no part. */
  double[] energies(int up, int down) {
    return energies[up][down];
  }

  Matrix vectors(int up, int down) {
    return sectors[up][down].vectors;
  }

  DoubleStream all() {
    return Arrays.stream(energies).flatMap(Arrays::stream).flatMapToDouble(Arrays::stream);
  }
}
