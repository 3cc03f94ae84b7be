package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.HermitianEigen;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.MatrixExponential;
import dqmc.engine.lattice.Bond;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The exact e^{sK} of a uniform hypercubic lattice, one direction at a time. With A_d the adjacency
 * matrix of direction d, twist included, K = −Σ t_d A_d − t′ Σ_{d<e} A_d A_e. Without t′ the
 * exponential is the Kronecker product of the e^{−s t_d A_d}; with it, the product of their
 * eigenbases diagonalizes K.
 */
final class Kronecker {
  /** Up to this size one dense product costs less than the many thin ones. */
  private static final int DENSE_SITES = 16;

  private Kronecker() {}

  /** That of spin up. */
  static Factored of(FermionModel model, double s) {
    Lattice lattice = model.lattice();
    double[] t = amplitudes(model).orElseThrow();
    List<Matrix> lines =
        IntStream.range(0, lattice.dimension())
            .mapToObj(d -> negativeAdjacency(lattice, d))
            .toList();
    List<Factored.Factor> factors = new ArrayList<>();
    if (t[3] == 0) {
      for (int d = 0; d < lines.size(); d++) {
        factors.add(
            new Factored.Factor(along(lattice, d, MatrixExponential.of(s * t[d], lines.get(d)))));
      }
      return new Factored(factors);
    }
    List<HermitianEigen> bands = lines.stream().map(HermitianEigen::new).toList();
    double[] spectrum =
        Arrays.stream(energies(lattice, t, bands)).map(energy -> Math.exp(s * energy)).toArray();
    for (int d = 0; d < bands.size(); d++) {
      factors.add(
          new Factored.Factor(
              along(lattice, d, bands.get(d).vectors),
              d == bands.size() - 1 ? spectrum : new double[0]));
    }
    for (int d = 0; d < bands.size(); d++) {
      factors.add(new Factored.Factor(along(lattice, d, bands.get(d).vectors.adjoint())));
    }
    return new Factored(factors);
  }

  private static Matrix negativeAdjacency(Lattice lattice, int d) {
    Lattice line =
        Lattice.hypercubic(lattice.boundary(d), lattice.length(d)).withTwist(lattice.twist(d));
    return Hopping.matrix(FermionModel.of(line, sites -> List.of()), 0);
  }

  private static double[] energies(Lattice lattice, double[] t, List<HermitianEigen> bands) {
    // A closed length of 1 has no bond of its own, but the diagonals cross it, with A_d = ±2 cos θ.
    double across =
        IntStream.range(0, lattice.dimension())
            .filter(d -> lattice.length(d) == 1 && lattice.boundary(d) != Boundary.OPEN)
            .mapToDouble(
                d ->
                    (lattice.boundary(d) == Boundary.PERIODIC ? -2 : 2)
                        * Math.cos(lattice.twist(d)))
            .sum();
    double[] energies = new double[lattice.sites()];
    for (int mode = 0; mode < energies.length; mode++) {
      double earlier = across;
      for (int d = 0; d < bands.size(); d++) {
        double band = bands.get(d).values[lattice.cell(mode).along(d)];
        energies[mode] += band * (t[d] - t[3] * earlier);
        earlier += band;
      }
    }
    return energies;
  }

  /** Each line of sites along a direction is a strided set of columns, which one product mixes. */
  private static List<Factored.Block> along(Lattice lattice, int direction, Matrix matrix) {
    int spacing = IntStream.range(0, direction).map(lattice::length).reduce(1, (a, b) -> a * b);
    return IntStream.range(0, lattice.sites())
        .filter(site -> lattice.cell(site).along(direction) == 0)
        .mapToObj(site -> new Factored.Run(site, spacing))
        .map(line -> new Factored.Block(line, matrix, line, false))
        .toList();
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
    if (!lattice.unitCell().isHypercubic()
        || lattice.dimension() == 1
        || model.kinetic().phases.fluxQuanta() != 0
        || model.layout().mixesSpins()
        || !model.potential().added.hops.isEmpty()
        || !model.potential().transfers().isEmpty()) {
      return Optional.empty();
    }
    double[] t = new double[4];
    boolean[] seen = new boolean[4];
    for (int b = 0; b < model.bonds().size(); b++) {
      Bond bond = model.bonds().get(b);
      int kind = lattice.link(bond).second() ? 3 : bond.link();
      if ((seen[kind] && t[kind] != model.hopping(b)) || model.imaginaryHopping(b) != 0) {
        return Optional.empty();
      }
      seen[kind] = true;
      t[kind] = model.hopping(b);
    }
    return Optional.of(t);
  }
}
