package dqmc.engine.internal.green;

import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.SymmetricEigen;
import dqmc.engine.model.FermionModel;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The Slater determinant from which the ground state is projected: the lowest levels of the hopping
 * and the site energies. A slight, fixed disorder splits an open shell, and breaks every lattice
 * symmetry that could make the state orthogonal to the ground state.
 */
final class TrialState {
  private static final double DISORDER = 0.02;

  private TrialState() {}

  /** The products at τ = 0 and β, which start from the same state in the symmetric split. */
  static Product[] ends(Slices slices, int electrons) {
    FermionModel model = slices.model;
    UniformRandomProvider random = new RandomStream(1, 0).random;
    List<Double> hoppings =
        IntStream.range(0, model.bonds().size())
            .mapToObj(b -> model.hopping(b) * (1 + DISORDER * (random.nextDouble() - 0.5)))
            .toList();
    Matrix h = Hopping.matrix(model.withHopping(hoppings));
    // Site energies would spoil the particle-hole symmetry that makes this state a singlet.
    for (int i = 0; slices.symmetry != SpinSymmetry.PARTICLE_HOLE && i < model.sites(); i++) {
      h.add(
          i, i, model.potential().hartreeLevel(i, 1) + DISORDER / 10 * (random.nextDouble() - 0.5));
    }
    Matrix orbitals = new SymmetricEigen(h).vectors;
    return Stream.of(slices.hopping.half(), slices.hopping.halfInverse())
        .map(
            half -> {
              Matrix rows = new Matrix(electrons, model.sites());
              rows.transposeFrom(orbitals);
              half.apply(rows, rows.copy());
              Product product = new Product(new Matrix(Matrix.padded(model.sites()), electrons));
              product.basis.transposeFrom(rows);
              return product;
            })
        .toArray(Product[]::new);
  }
}
