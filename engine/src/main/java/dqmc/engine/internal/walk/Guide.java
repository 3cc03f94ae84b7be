package dqmc.engine.internal.walk;

import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.ModeLayout;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A trial state, a sum of determinants, as one walker sees it. Where the spins mix, its rows
 * alternate between them, so that both of a site lie in one window.
 */
final class Guide {
  /** By determinant and sector. */
  final Overlap[][] overlaps;

  /** The share of each determinant in the whole overlap. */
  final Scalar[] shares;

  /** ⟨trial|Φ⟩ of the last ket, as ln |…| and a phase. */
  double logOverlap;

  final Scalar phase = new Scalar();

  /** The present ⟨n↑⟩, ⟨n↓⟩ and ⟨n↑n↓⟩ of the site that was last looked at. */
  final Scalar up = new Scalar();

  final Scalar down = new Scalar();
  final Scalar both = new Scalar();

  private final ModeLayout layout;

  /** The index in the layout of each of its rows. */
  private final int[] order;

  private final Matrix[] tall;
  private final Matrix ordered;
  private final double[] logs;
  private final LogDeterminant determinant = new LogDeterminant();
  private final Scalar a = new Scalar();
  private final Scalar b = new Scalar();
  private final Scalar delta = new Scalar();

  Guide(ModeLayout layout, List<Slater> trial) {
    this.layout = layout;
    order =
        IntStream.range(0, layout.size())
            .map(k -> layout.mixesSpins() ? k / 2 + k % 2 * layout.sites() : k)
            .toArray();
    tall = trial.get(0).copy().sectors().toArray(Matrix[]::new);
    ordered = tall[0].copy();
    overlaps =
        trial.stream()
            .map(
                term ->
                    term.sectors().stream()
                        .map(x -> new Overlap(inOrder(x).adjoint()))
                        .toArray(Overlap[]::new))
            .toArray(Overlap[][]::new);
    shares = Stream.generate(Scalar::new).limit(trial.size()).toArray(Scalar[]::new);
    logs = new double[trial.size()];
  }

  /** The rows of a matrix in this guide's order, valid until the next call. */
  Matrix inOrder(Matrix x) {
    if (!layout.mixesSpins()) {
      return x;
    }
    ordered.gatherRows(x, order, order.length);
    return ordered;
  }

  /** The row of a mode within its sector. */
  int row(int site, int spin) {
    return layout.mixesSpins() ? 2 * site + spin : site;
  }

  /** Takes these transposed orbitals as the ket. */
  void load(List<Matrix> kets) {
    for (int s = 0; s < tall.length; s++) {
      tall[s].transposeFrom(kets.get(s));
    }
    double largest = Double.NEGATIVE_INFINITY;
    for (int d = 0; d < overlaps.length; d++) {
      determinant.reset();
      for (int s = 0; s < tall.length; s++) {
        overlaps[d][s].load(inOrder(tall[s]), determinant);
      }
      logs[d] = determinant.logMagnitude();
      largest = Math.max(largest, logs[d]);
      determinant.turn(shares[d].set(1, 0));
    }
    for (int d = 0; d < overlaps.length && overlaps.length > 1; d++) {
      shares[d].multiply(Math.exp(logs[d] - largest));
    }
    Scalar sum = normalizeShares(phase);
    logOverlap = largest + (overlaps.length > 1 ? Math.log(sum.abs()) : 0);
    phase.normalize();
  }

  /** Divides the shares by their sum, and returns that. */
  private Scalar normalizeShares(Scalar sum) {
    sum.set(0, 0);
    for (Scalar share : shares) {
      sum.add(share);
    }
    b.set(sum).invert();
    for (Scalar share : shares) {
      share.multiply(b);
    }
    return sum;
  }

  /** Sets {@link #up}, {@link #down} and {@link #both}. Sites come in their order. */
  void lookAt(int site) {
    int i = row(site, 0);
    int j = row(site, 1);
    up.set(0, 0);
    down.set(0, 0);
    both.set(0, 0);
    for (int d = 0; d < overlaps.length; d++) {
      Overlap first = overlaps[d][0];
      up.add(first.present(i, i, a).multiply(shares[d]));
      both.add(a.multiply(overlaps[d][tall.length - 1].present(j, j, b)));
      down.add(b.multiply(shares[d]));
      if (i != j) {
        both.add(
            first
                .present(i, j, a)
                .multiply(first.present(j, i, b))
                .multiply(shares[d])
                .multiply(-1));
      }
    }
  }

  /** The ratio of overlaps if the two spins of that site are multiplied by 1 + Δ. */
  Scalar ratio(double upDelta, double downDelta, Scalar result) {
    return result.set(
        1 + upDelta * up.re + downDelta * (down.re + upDelta * both.re),
        upDelta * up.im + downDelta * (down.im + upDelta * both.im));
  }

  /** Makes that change. */
  void rescale(int site, double upDelta, double downDelta) {
    for (int d = 0; d < overlaps.length; d++) {
      shares[d].multiply(overlaps[d][0].rescale(row(site, 0), delta.set(upDelta, 0), a));
      shares[d].multiply(
          overlaps[d][tall.length - 1].rescale(row(site, 1), delta.set(downDelta, 0), a));
    }
    if (shares.length > 1) {
      normalizeShares(a);
    } else {
      shares[0].set(1, 0);
    }
  }
}
