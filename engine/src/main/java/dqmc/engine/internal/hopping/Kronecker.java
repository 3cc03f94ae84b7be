package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.MatrixExponential;
import dqmc.engine.internal.linalg.SymmetricEigen;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The exact e^{sK} of a uniform hypercubic lattice, one direction at a time. With A_d the adjacency
 * matrix of direction d, K = −Σ t_d A_d − t′ Σ_{d<e} A_d A_e. Without t′ the exponential is the
 * Kronecker product of the e^{−s t_d A_d}; with it, the product of their eigenbases diagonalizes K.
 */
final class Kronecker implements Exponential {
  /** Up to this size one dense product costs less than the many thin ones. */
  private static final int DENSE_SITES = 16;

  private final List<Matrix> factors = new ArrayList<>();

  /** Both are empty without t′. */
  private final List<Matrix> inverseFactors = new ArrayList<>();

  private final double[] spectrum;

  Kronecker(FermionModel model, double s) {
    Lattice lattice = model.lattice();
    double[] t = amplitudes(model).orElseThrow();
    double tPrime = t[3];
    List<double[]> bands = new ArrayList<>();
    for (int d = 0; d < lattice.dimension(); d++) {
      Lattice line = Lattice.hypercubic(lattice.boundary(d), lattice.length(d));
      Matrix negativeAdjacency = Hopping.matrix(FermionModel.of(line, sites -> List.of()));
      if (tPrime == 0) {
        factors.add(MatrixExponential.of(s * t[d], negativeAdjacency));
      } else {
        SymmetricEigen eigen = new SymmetricEigen(negativeAdjacency);
        Matrix inverse = new Matrix(line.sites(), line.sites());
        inverse.transposeFrom(eigen.vectors);
        factors.add(eigen.vectors);
        inverseFactors.add(inverse);
        bands.add(eigen.values);
      }
    }
    // A closed length of 1 has no bond of its own, but the diagonals cross it, with A_d = ±2.
    double across =
        IntStream.range(0, lattice.dimension())
            .filter(d -> lattice.length(d) == 1 && lattice.boundary(d) != Boundary.OPEN)
            .mapToDouble(d -> lattice.boundary(d) == Boundary.PERIODIC ? -2 : 2)
            .sum();
    spectrum = new double[bands.isEmpty() ? 0 : model.sites()];
    for (int mode = 0; mode < spectrum.length; mode++) {
      double energy = 0;
      double earlier = across;
      for (int d = 0; d < bands.size(); d++) {
        double band = bands.get(d)[lattice.cell(mode).along(d)];
        energy += band * (t[d] - tPrime * earlier);
        earlier += band;
      }
      spectrum[mode] = Math.exp(s * energy);
    }
  }

  static boolean isCheaperFor(FermionModel model) {
    Lattice lattice = model.lattice();
    int lengths = IntStream.range(0, lattice.dimension()).map(lattice::length).sum();
    return model.sites() > DENSE_SITES
        && amplitudes(model).filter(t -> (t[3] == 0 ? 1 : 2) * lengths < model.sites()).isPresent();
  }

  /** t_x, t_y, t_z and t′, if the hopping has that form. */
  private static Optional<double[]> amplitudes(FermionModel model) {
    Lattice lattice = model.lattice();
    if (!lattice.unitCell().isHypercubic() || lattice.dimension() == 1) {
      return Optional.empty();
    }
    double[] t = new double[4];
    boolean[] seen = new boolean[4];
    for (int b = 0; b < model.bonds().size(); b++) {
      Bond bond = model.bonds().get(b);
      int kind = lattice.link(bond).second() ? 3 : bond.link();
      if (seen[kind] && t[kind] != model.hopping(b)) {
        return Optional.empty();
      }
      seen[kind] = true;
      t[kind] = model.hopping(b);
    }
    return Optional.of(t);
  }

  @Override
  public void apply(Matrix x, Matrix scratch) {
    applyEach(factors, x, scratch);
    if (spectrum.length > 0) {
      x.scaleColumns(spectrum);
      applyEach(inverseFactors, x, scratch);
    }
  }

  /** Each line of sites along a direction is a strided set of columns, which one product mixes. */
  private static void applyEach(List<Matrix> matrices, Matrix x, Matrix scratch) {
    int spacing = 1;
    for (int d = 0; d < matrices.size(); d++) {
      Matrix factor = matrices.get(d);
      int length = factor.rows;

      for (int plane = 0; plane < x.columns; plane += spacing * length) {
        for (int first = plane; first < plane + spacing; first++) {
          Gemm.multiply(
              x.view().columns(first, length, spacing),
              factor.view(),
              scratch.view().columns(first, length, spacing));
        }
      }
      x.swap(scratch);
      spacing *= length;
    }
  }
}
