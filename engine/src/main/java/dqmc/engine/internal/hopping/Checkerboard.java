package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.Hop;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.model.FermionModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * e^{sK} as a product of single bonds, e^{s k σx} = cosh(sk) + sinh(sk) σx, there and back again
 * with half the step. That palindrome is Hermitian and errs by O(s³). Bonds go in colors that share
 * no site; a greedy coloring serves any lattice.
 */
final class Checkerboard implements Exponential {
  private record Rotation(int from, int to, double cosh, double sinhRe, double sinhIm) {}

  private final List<Rotation> rotations;
  private @Nullable Checkerboard transposed;

  private Checkerboard(List<Rotation> rotations) {
    this.rotations = rotations;
  }

  /** The palindrome of one spin for the step s, applied {@code repeats} times. */
  static Checkerboard of(FermionModel model, int spin, double s, int repeats) {
    List<Rotation> rotations = new ArrayList<>();
    ModeLayout layout = model.layout();
    List<List<Hop>> colors = color(model, spin);
    List<Integer> order = new ArrayList<>();
    for (int repeat = 0; repeat < repeats; repeat++) {
      IntStream.range(0, colors.size()).forEach(order::add);
      IntStream.range(0, colors.size()).forEach(c -> order.add(colors.size() - 1 - c));
    }
    int next = 0;
    while (next < order.size()) {
      int color = order.get(next);
      int halves = 0;
      for (; next < order.size() && order.get(next) == color; next++) {
        halves++;
      }
      for (Hop hop : colors.get(color)) {
        Complex exponent = hop.element().multiply(halves * s / 2);
        rotations.add(rotation(layout.index(hop.from()), layout.index(hop.to()), exponent));
      }
    }
    return new Checkerboard(rotations);
  }

  private static Rotation rotation(int from, int to, Complex exponent) {
    // A bond that wraps onto its own site is the diagonal element 2 Re k.
    if (from == to) {
      return new Rotation(from, to, Math.exp(2 * exponent.getReal()), 0, 0);
    }
    double angle = exponent.abs();
    Complex sinh = angle == 0 ? Complex.ZERO : exponent.divide(angle).multiply(Math.sinh(angle));
    return new Rotation(from, to, Math.cosh(angle), sinh.getReal(), sinh.getImaginary());
  }

  private static List<List<Hop>> color(FermionModel model, int sector) {
    List<List<Hop>> colors = new ArrayList<>();
    List<BitSet> taken = new ArrayList<>();
    for (Hop bond : model.hamiltonian().hops()) {
      if (model.layout().sector(bond.from()) != sector) {
        continue;
      }
      int color = 0;
      while (color < colors.size()
          && (taken.get(color).get(bond.from()) || taken.get(color).get(bond.to()))) {
        color++;
      }
      if (color == colors.size()) {
        colors.add(new ArrayList<>());
        taken.add(new BitSet());
      }
      colors.get(color).add(bond);
      taken.get(color).set(bond.from());
      taken.get(color).set(bond.to());
    }
    return colors;
  }

  @Override
  public void apply(Matrix x, Matrix scratch) {
    for (int i = 0; i < rotations.size(); i++) {
      Rotation r = rotations.get(i);
      Columns.mix(x, r.from, r.to, r.cosh, r.sinhRe, r.sinhIm, r.cosh);
    }
  }

  @Override
  public Exponential transposed() {
    if (transposed == null) {
      transposed =
          new Checkerboard(
              rotations.stream()
                  .map(r -> new Rotation(r.from, r.to, r.cosh, r.sinhRe, -r.sinhIm))
                  .toList());
      transposed.transposed = this;
    }
    return transposed;
  }
}
