package dqmc.engine.internal.exact;

import dqmc.engine.internal.linalg.Matrix;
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
    void add(int row, int column, double value);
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
      sink.add(
          position[state], column, crossings % 2 == 0 ? term.coefficient() : -term.coefficient());
    }
  }

  /** An operator within one sector. */
  Matrix matrix(Operator operator, int up, int down) {
    int size = states(up, down).length;
    Matrix matrix = new Matrix(size, size);
    elements(operator, up, down, 0, 0, matrix::add);
    return matrix;
  }

  /** The many-body form of a single-particle transformation: products of its minors. */
  Matrix transformation(Matrix single, int up, int down) {
    double[][] upMinors = minors(single, up);
    double[][] downMinors = minors(single, down);
    int[] sector = states(up, down);
    int low = (1 << sites) - 1;
    Matrix matrix = new Matrix(sector.length, sector.length);
    for (int j = 0; j < sector.length; j++) {
      for (int i = 0; i < sector.length; i++) {
        matrix.set(
            i,
            j,
            upMinors[sector[j] & low][sector[i] & low]
                * downMinors[sector[j] >> sites][sector[i] >> sites]);
      }
    }
    return matrix;
  }

  private double[][] minors(Matrix single, int electrons) {
    double[][] minors = new double[1 << sites][1 << sites];
    int[] masks = masks(electrons);
    for (int columns : masks) {
      for (int rows : masks) {
        double[] elements =
            occupied(rows)
                .boxed()
                .flatMapToDouble(i -> occupied(columns).mapToDouble(j -> single.get(i, j)))
                .toArray();
        minors[columns][rows] = SmallDeterminant.of(elements, electrons);
      }
    }
    return minors;
  }

  private IntStream occupied(int mask) {
    return IntStream.range(0, sites).filter(i -> (mask >> i & 1) == 1);
  }
}
