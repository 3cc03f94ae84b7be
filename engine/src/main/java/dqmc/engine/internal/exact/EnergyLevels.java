package dqmc.engine.internal.exact;

import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The energies and eigenvectors of H, or of −ln(one Trotter slice)/Δτ, sector by sector. */
final class EnergyLevels {
  final FockSpace space;

  private final HermitianEigen[][] sectors;
  private final double[][][] energies;

  /** With the {@code hopping} of each spin, those of the split. */
  EnergyLevels(FermionModel model, TimeGrid time, @Nullable List<Hopping> hopping) {
    int sites = model.sites();
    boolean isComplex = model.kinetic().isComplex();
    space = new FockSpace(model);
    sectors = new HermitianEigen[sites + 1][sites + 1];
    energies = new double[sites + 1][sites + 1][];
    Operator potential = TermOperators.sum(model.potential().terms());
    Operator hamiltonian =
        Operator.sum(
                new BondEnergies().definition(model).stream().map(Quantity.Part::later).toList())
            .plus(potential);
    for (int up = 0; up <= sites; up++) {
      for (int down = 0; down <= sites; down++) {
        energies[up][down] = new double[0];
        if (!space.has(up, down) || !holds(model, up, down)) {
          continue;
        }
        // μ and h are constant within a sector, so flipping like spins leaves its eigenvectors
        // alone.
        if (down < up
            && model.kinetic().hasLikeSpins()
            && holds(model, /* up= */ down, /* down= */ up)) {
          sectors[up][down] = sectors[down][up];
        } else if (hopping == null) {
          sectors[up][down] = new HermitianEigen(space.matrix(hamiltonian, up, down, isComplex));
        } else {
          sectors[up][down] =
              split(
                  space.matrix(potential, up, down, false),
                  halfStep(hopping, isComplex, up, down),
                  time.dtau());
        }
        double shift = model.mu() * (up + down) + model.zeeman() * (up - down);
        energies[up][down] = Arrays.stream(sectors[up][down].values).map(e -> e - shift).toArray();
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

  /** e^{−ΔτK/2} in a sector. */
  private Matrix halfStep(List<Hopping> hopping, boolean isComplex, int up, int down) {
    Matrix[] single = {
      Matrix.identity(space.sites, isComplex), Matrix.identity(space.sites, isComplex)
    };
    for (int spin = 0; spin < 2; spin++) {
      hopping.get(spin).half().apply(single[spin], single[spin].copy());
    }
    return space.transformation(single[0], single[1], up, down);
  }

  /** Diagonalizes e^{−ΔτK/2} e^{−ΔτV} e^{−ΔτK/2}. */
  private static HermitianEigen split(Matrix potential, Matrix half, double dtau) {
    double[] diagonal =
        IntStream.range(0, half.rows).mapToDouble(k -> potential.get(k, k)).toArray();
    double least = Arrays.stream(diagonal).min().orElseThrow();
    Matrix scaled = half.copy();
    if (Arrays.stream(potential.data).filter(v -> v != 0).count()
        == Arrays.stream(diagonal).filter(v -> v != 0).count()) {
      Columns.scale(
          scaled, Arrays.stream(diagonal).map(v -> Math.exp(-dtau * (v - least))).toArray());
    } else {
      Gemm.multiply(
          half, new HermitianEigen(potential).map(v -> Math.exp(-dtau * (v - least))), scaled);
    }
    Matrix slice = half.isComplex() ? half.copy() : potential;
    Gemm.multiply(scaled, half, slice);
    HermitianEigen eigen = new HermitianEigen(slice);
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
