package dqmc.engine.internal.exact;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.linalg.SmallDeterminant;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The occupation-number states, as bit masks with spin up in the low bits, sorted into sectors of
 * fixed (N↑, N↓). Sectors that are each other's spin flip list their states in the same order. The
 * site of a local spin holds one electron.
 */
final class FockSpace {
  /** Receives the elements of an operator. */
  interface Elements {
    void add(int row, int column, double re, double im);
  }

  final int sites;

  private final int[][][] states;
  private final int[] position;

  FockSpace(FermionModel model) {
    sites = model.sites();
    int spins =
        IntStream.range(0, sites).filter(model.potential()::isLocalSpin).map(i -> 1 << i).sum();
    states = new int[sites + 1][sites + 1][];
    position = new int[1 << (2 * sites)];
    Arrays.fill(position, -1);
    for (int up = 0; up <= sites; up++) {
      for (int down = 0; down <= sites; down++) {
        boolean flipped = up < down;
        int[] minor = masks(Math.min(up, down));
        int[] sector =
            Arrays.stream(masks(Math.max(up, down)))
                .flatMap(
                    a ->
                        Arrays.stream(minor)
                            .filter(b -> ((a ^ b) & spins) == spins)
                            .map(b -> flipped ? b | a << sites : a | b << sites))
                .toArray();
        states[up][down] = sector;
        IntStream.range(0, sector.length).forEach(k -> position[sector[k]] = k);
      }
    }
  }

  int[] masks(int electrons) {
    return IntStream.range(0, 1 << sites)
        .filter(mask -> Integer.bitCount(mask) == electrons)
        .toArray();
  }

  int[] states(int up, int down) {
    return states[up][down];
  }

  boolean has(int up, int down) {
    return Math.min(up, down) >= 0 && Math.max(up, down) <= sites && states[up][down].length > 0;
  }

  /** The elements of the terms that lead from sector (up, down) to (up + dUp, down + dDown). */
  void elements(Operator operator, int up, int down, int dUp, int dDown, Elements sink) {
    int[] sector = states(up, down);
    for (Operator.Term term : operator.terms()) {
      if (term.change(Spin.UP) == dUp && term.change(Spin.DOWN) == dDown) {
        for (int column = 0; column < sector.length; column++) {
          apply(term, sector[column], column, sink);
        }
      }
    }
  }

  private void apply(Operator.Term term, int start, int column, Elements sink) {
    int state = start;
    int crossings = 0;
    for (int k = term.factors().size() - 1; k >= 0; k--) {
      Operator.Factor factor = term.factors().get(k);
      int bit = 1 << (factor.site() + sites * factor.spin().index());
      if (((state & bit) != 0) == factor.creates()) {
        return;
      }
      crossings += Integer.bitCount(state & (bit - 1));
      state ^= bit;
    }
    if (position[state] >= 0) {
      int sign = crossings % 2 == 0 ? 1 : -1;
      sink.add(position[state], column, sign * term.coefficient(), sign * term.imaginary());
    }
  }

  /** An operator within one sector. */
  Matrix matrix(Operator operator, int up, int down, boolean isComplex) {
    int size = states(up, down).length;
    Matrix matrix = new Matrix(size, size, isComplex);
    elements(operator, up, down, 0, 0, matrix::add);
    return matrix;
  }

  /**
   * The many-body form of a single-particle transformation of each spin: products of its minors.
   */
  Matrix transformation(Matrix ofUp, Matrix ofDown, int up, int down) {
    Matrix upMinors = minors(ofUp, up);
    Matrix downMinors = minors(ofDown, down);
    int[] sector = states(up, down);
    int low = (1 << sites) - 1;
    Matrix matrix = ofUp.sibling(sector.length, sector.length);
    Scalar product = new Scalar();
    Scalar factor = new Scalar();
    for (int j = 0; j < sector.length; j++) {
      for (int i = 0; i < sector.length; i++) {
        upMinors
            .get(sector[i] & low, sector[j] & low, product)
            .multiply(downMinors.get(sector[i] >> sites, sector[j] >> sites, factor));
        matrix.set(i, j, product.re, product.im);
      }
    }
    return matrix;
  }

  /** By the masks of their rows and columns. */
  private Matrix minors(Matrix single, int electrons) {
    Matrix minors = single.sibling(1 << sites, 1 << sites);
    SmallDeterminant determinant = new SmallDeterminant(electrons, single.isComplex());
    Scalar number = new Scalar();
    int[] masks = masks(electrons);
    for (int columns : masks) {
      int[] js = occupied(columns).toArray();
      for (int rows : masks) {
        int[] is = occupied(rows).toArray();
        for (int k = 0; k < electrons * electrons; k++) {
          determinant.set(k, single.get(is[k / electrons], js[k % electrons], number));
        }
        determinant.multiplyInto(number.set(1, 0), electrons);
        minors.set(rows, columns, number.re, number.im);
      }
    }
    return minors;
  }

  private IntStream occupied(int mask) {
    return IntStream.range(0, sites).filter(i -> (mask >> i & 1) == 1);
  }
}
