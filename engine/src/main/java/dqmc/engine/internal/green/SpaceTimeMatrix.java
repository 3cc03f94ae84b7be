package dqmc.engine.internal.green;

import dqmc.engine.internal.linalg.ColumnReduction;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;

/**
 * Hirsch's space-time Green's function of one spin (Phys. Rev. B 38, 12023): the inverse of the
 * block-cyclic matrix with 1 on the diagonal, −B(block b) at (b + 1, b) and +B(last block) in the
 * corner. Its block (a, b) is G(τ_a, τ_b) between the starts of two blocks.
 */
public final class SpaceTimeMatrix {
  public final Green green;

  private final Slices slices;
  private final int spin;
  private final int sites;
  private final int blocks;
  private final int[] starts;
  private final Matrix inverse;
  private final Matrix system;
  private final Matrix scratch;
  private final Matrix square;
  private final Matrix squareScratch;
  private final Matrix strip;
  private final Matrix stripScratch;
  private final ColumnReduction elimination;
  private final LogDeterminant determinant = new LogDeterminant();

  /** {@code starts} lists the boundaries, from 0 to M. */
  public SpaceTimeMatrix(Slices slices, int spin, int[] starts) {
    this.slices = slices;
    this.spin = spin;
    this.starts = starts.clone();
    sites = slices.size;
    blocks = starts.length - 1;
    int size = sites * blocks;
    scratch = new Matrix(size, size, slices.isComplex);
    green = new Green(scratch);
    inverse = new Matrix(size, size, slices.isComplex);
    system = new Matrix(2 * inverse.paddedRows, size, slices.isComplex);
    square = new Matrix(sites, sites, slices.isComplex);
    squareScratch = new Matrix(sites, sites, slices.isComplex);
    strip = new Matrix(size, sites, slices.isComplex);
    stripScratch = new Matrix(size, sites, slices.isComplex);
    elimination = new ColumnReduction(size);
  }

  /** Inverts the matrix of the present fields, and returns det(1 + B(β,0)). */
  public LogDeterminant invert() {
    int padded = inverse.paddedRows;
    system.clear();
    for (int b = 0; b < blocks; b++) {
      square.clear();
      square.addToDiagonal(b == blocks - 1 ? 1 : -1);
      for (int slice = starts[b + 1] - 1; slice >= starts[b]; slice--) {
        slices.times(square, slice, spin, squareScratch);
      }
      system.setBlock((b + 1) % blocks * sites, b * sites, square);
    }
    for (int i = 0; i < inverse.rows; i++) {
      system.add(i, i, 1);
      system.set(padded + i, i, 1);
    }
    determinant.reset();
    elimination.reduce(system, padded, determinant);
    determinant.multiply(elimination.permutationSign());
    for (int j = 0; j < inverse.columns; j++) {
      int column = Math.min(elimination.pivot(j), inverse.columns - 1);
      inverse.copyColumn(column, system, padded, j);
    }
    return determinant;
  }

  /** Starts a sweep from the last inverse. */
  public void begin() {
    green.matrix().copyFrom(inverse);
  }

  /** G(l_a + 1, l_b + 1) = B_{l_a} G(l_a, l_b) B_{l_b}⁻¹, in each block that has this offset. */
  public void wrap(int offset) {
    Matrix g = green.matrix();
    for (int side = 0; side < 2; side++) {
      for (int b = 0; b < blocks; b++) {
        int slice = starts[b] + offset;
        if (slice < starts[b + 1]) {
          strip.copyBlock(g, 0, b * sites);
          if (side == 0) {
            slices.timesInverse(strip, slice, spin, stripScratch);
          } else {
            slices.timesTransposed(strip, slice, spin, stripScratch);
          }
          g.setBlock(0, b * sites, strip);
        }
      }
      g.transpose(scratch);
    }
  }

  /** Compares the wrapped matrix with the last inverse, whose blocks are one step behind it. */
  public double drift() {
    Matrix g = green.matrix();
    double worst = 0;
    for (int j = 0; j < g.columns; j++) {
      for (int i = 0; i < g.rows; i++) {
        // Passing β changes the sign.
        double sign = (i + sites < g.rows) == (j + sites < g.columns) ? 1 : -1;
        int row = (i + sites) % g.rows;
        int column = (j + sites) % g.columns;
        worst = Math.max(worst, Math.abs(g.get(i, j) - sign * inverse.get(row, column)));
        worst =
            Math.max(
                worst, Math.abs(g.getImaginary(i, j) - sign * inverse.getImaginary(row, column)));
      }
    }
    return worst;
  }

  public double largestMagnitude() {
    return inverse.largestMagnitude();
  }

  /** Reads the last inverse at the start of a block; the block after the last is τ = β. */
  public void displaced(int block, DisplacedGreen result) {
    int start = block % blocks * sites;
    result.equal.copyBlock(inverse, start, start);
    result.forward.copyBlock(inverse, start, 0);
    result.backward.copyBlock(inverse, 0, start);
    if (block == 0) {
      result.backward.subtractFromIdentity();
    } else if (block == blocks) {
      result.forward.subtractFromIdentity();
    } else {
      result.backward.scale(-1);
    }
  }
}
