package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.lattice.Bond;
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
    List<List<Integer>> colors = color(model);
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
      for (int b : colors.get(color)) {
        rotations.add(
            rotation(
                model.bonds().get(b), model.kinetic().element(b, spin).multiply(halves * s / 2)));
      }
    }
    return new Checkerboard(rotations);
  }

  private static Rotation rotation(Bond bond, Complex exponent) {
    // A bond that wraps onto its own site is the diagonal element 2 Re k.
    if (bond.from() == bond.to()) {
      return new Rotation(bond.from(), bond.to(), Math.exp(2 * exponent.getReal()), 0, 0);
    }
    double angle = exponent.abs();
    Complex sinh = angle == 0 ? Complex.ZERO : exponent.divide(angle).multiply(Math.sinh(angle));
    return new Rotation(
        bond.from(), bond.to(), Math.cosh(angle), sinh.getReal(), sinh.getImaginary());
  }

  private static List<List<Integer>> color(FermionModel model) {
    List<List<Integer>> colors = new ArrayList<>();
    List<BitSet> taken = new ArrayList<>();
    for (int b = 0; b < model.bonds().size(); b++) {
      Bond bond = model.bonds().get(b);
      if (model.kinetic().magnitude(b) == 0) {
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
      colors.get(color).add(b);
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
