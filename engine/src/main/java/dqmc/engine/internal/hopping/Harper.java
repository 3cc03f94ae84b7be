package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.MatrixExponential;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Phases;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The exact e^{sK} of a complex hopping that is uniform along x, as it is in the Landau gauge. In
 * the momenta k along x, K falls apart into chains along y, and a flux joins the end of one chain
 * to the start of another. The exponential of a chain decays like s^r/r!, so it is a narrow band to
 * rounding, and on the square lattice it is real.
 */
final class Harper {
  /** Relative to the largest element, what the Fourier transform leaves of a zero. */
  private static final double NOISE = 1e-13;

  /** Relative to the largest element, what no longer changes a sum. */
  private static final double NEGLIGIBLE = 3e-16;

  /** The columns of the product's kernel. */
  private static final int WIDTH = 4;

  private final Factored.Factor forward;
  private final Factored.Factor backward;

  /** K in the order of the chains. */
  private final Matrix chains;

  private Harper(FermionModel model, int spin) {
    Lattice lattice = model.lattice();
    Matrix waves = waves(lattice, model.kinetic().phases, spin);
    Matrix inverse = waves.adjoint();
    int lines = model.sites() / waves.rows;
    int across = lattice.length(1);
    List<Factored.Block> there = new ArrayList<>();
    List<Factored.Block> back = new ArrayList<>();
    for (int line = 0; line < lines; line++) {
      Factored.Run sites = new Factored.Run(line * waves.rows, 1);
      Factored.Run modes =
          new Factored.Run(line % across * (lines / across) + line / across, lines);
      there.add(new Factored.Block(sites, waves, modes, false));
      back.add(new Factored.Block(modes, inverse, sites, false));
    }
    forward = new Factored.Factor(there);
    backward = new Factored.Factor(back);

    Matrix k = Hopping.matrix(model, spin);
    Matrix scratch = k.copy();
    for (int side = 0; side < 2; side++) {
      new Factored(List.of(forward)).apply(k, scratch);
      k = k.adjoint();
    }
    chains = cleaned(k);
  }

  /** Empty unless K is complex and sparse in this basis. */
  static Optional<Harper> of(FermionModel model, int spin) {
    if (!model.kinetic().isComplex()
        || model.layout().mixesSpins()
        || model.lattice().boundary(0) == Boundary.OPEN
        || model.lattice().length(0) == 1) {
      return Optional.empty();
    }
    return Optional.of(new Harper(model, spin))
        .filter(
            basis ->
                Arrays.stream(basis.chains.data).filter(value -> value != 0).count()
                    <= 4L * model.bonds().size() + model.sites());
  }

  /** Columns e^{ikx}/√Lx, each next to the one to which the flux joins it: k less 2πn/Lx. */
  private static Matrix waves(Lattice lattice, Phases phases, int spin) {
    int length = lattice.length(0);
    double twist = lattice.twist(0) + (lattice.boundary(0) == Boundary.ANTIPERIODIC ? Math.PI : 0);
    int step = Math.floorMod(phases.fluxQuanta(), length);
    int cycle = length / ArithmeticUtils.gcd(step, length);
    Matrix waves = new Matrix(length, length, true);
    for (int m = 0; m < length; m++) {
      int turns = Math.floorMod(m / cycle - m % cycle * step, length);
      for (int x = 0; x < length; x++) {
        double angle =
            phases.direction(spin) * (2 * Math.PI * (turns * x % length) + twist * x) / length;
        waves.set(x, m, Math.cos(angle) / Math.sqrt(length), Math.sin(angle) / Math.sqrt(length));
      }
    }
    return waves;
  }

  private static Matrix cleaned(Matrix k) {
    double noise = NOISE * k.largestMagnitude();
    Arrays.setAll(k.data, i -> Math.abs(k.data[i]) > noise ? k.data[i] : 0);
    return k.copyAs(
        IntStream.range(0, k.columns)
            .anyMatch(j -> IntStream.range(0, j).anyMatch(i -> k.getImaginary(i, j) != 0)));
  }

  Factored exponential(double s) {
    Matrix full = MatrixExponential.of(s, chains);
    double least = NEGLIGIBLE * full.largestMagnitude();
    List<Factored.Block> blocks = new ArrayList<>();
    Scalar element = new Scalar();
    for (int first = 0; first < full.columns; first += WIDTH) {
      int width = Math.min(WIDTH, full.columns - first);
      BitSet rows = new BitSet();
      rows.set(first);
      for (int k = 0; k < width * full.rows; k++) {
        if (full.get(k / width, first + k % width, element).abs() > least) {
          rows.set(k / width);
        }
      }
      for (int from = rows.nextSetBit(0);
          from >= 0;
          from = rows.nextSetBit(rows.nextClearBit(from))) {
        Matrix block = full.sibling(rows.nextClearBit(from) - from, width);
        block.copyBlock(full, from, first);
        blocks.add(
            new Factored.Block(
                new Factored.Run(from, 1),
                block,
                new Factored.Run(first, 1),
                from > rows.nextSetBit(0)));
      }
    }
    return new Factored(List.of(forward, new Factored.Factor(blocks), backward));
  }
}
