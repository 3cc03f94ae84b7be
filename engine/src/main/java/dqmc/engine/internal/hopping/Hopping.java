package dqmc.engine.internal.hopping;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.MatrixExponential;
import dqmc.engine.internal.term.Hop;
import dqmc.engine.internal.term.ModeLayout;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.math3.complex.Complex;

/** e^{∓ΔτK} and e^{∓ΔτK/2} of one spin, each in the cheapest form that the model allows. */
public record Hopping(
    Exponential full, Exponential fullInverse, Exponential half, Exponential halfInverse) {

  /** Thin products run slower than a dense one by about this factor. */
  private static final double THIN = 1.25;

  /** The exponentials of the first two sectors; one twice where there is a single sector. */
  public static List<Hopping> of(FermionModel model, double dtau, Algorithm.Kinetic kinetic) {
    return of(model, dtau, 0.5, kinetic);
  }

  /** Exponentials whose {@link #half} covers this share of a step, which a checkerboard ignores. */
  public static List<Hopping> of(
      FermionModel model, double dtau, double share, Algorithm.Kinetic kinetic) {
    Hopping up = of(model, 0, dtau, share, kinetic);
    if (model.layout().mixesSpins() || model.hamiltonian().hasLikeHops(false)) {
      return List.of(up, up);
    }
    return List.of(
        up,
        model.hamiltonian().hasLikeHops(true)
            ? new Hopping(
                up.full.transposed(),
                up.fullInverse.transposed(),
                up.half.transposed(),
                up.halfInverse.transposed())
            : of(model, 1, dtau, share, kinetic));
  }

  private static Hopping of(
      FermionModel model, int spin, double dtau, double share, Algorithm.Kinetic kinetic) {
    if (kinetic == Algorithm.Kinetic.CHECKERBOARD) {
      return new Hopping(
          Checkerboard.of(model, spin, -dtau / 2, 2),
          Checkerboard.of(model, spin, dtau / 2, 2),
          Checkerboard.of(model, spin, -dtau / 2, 1),
          Checkerboard.of(model, spin, dtau / 2, 1));
    }
    DoubleFunction<Exponential> exponential = exact(model, spin, dtau);
    return new Hopping(
        exponential.apply(-dtau),
        exponential.apply(dtau),
        exponential.apply(-dtau * share),
        exponential.apply(dtau * share));
  }

  private static DoubleFunction<Exponential> exact(FermionModel model, int spin, double dtau) {
    return Kronecker.of(model)
        .orElseGet(
            () -> {
              Matrix k = matrix(model, spin);
              double dense = (k.isComplex() ? 4.0 : 2.0) * k.rows * k.rows;
              return Chains.of(model, spin, k).stream()
                  .map(chains -> Map.entry(THIN * chains.exponential(dtau).cost(), chains))
                  .filter(way -> way.getKey() < dense)
                  .min(Map.Entry.comparingByKey())
                  .<DoubleFunction<Exponential>>map(way -> way.getValue()::exponential)
                  .orElse(s -> Factored.dense(MatrixExponential.of(s, k)));
            });
  }

  /** K of one sector, with the rest of the one-body terms that are not diagonal. */
  public static Matrix matrix(FermionModel model, int spin) {
    return matrix(model, spin, bond -> 1);
  }

  /** The hopping matrix of one sector, with a factor on each bond. */
  public static Matrix matrix(FermionModel model, int spin, IntToDoubleFunction factor) {
    ModeLayout layout = model.layout();
    Matrix k = new Matrix(layout.size(), layout.size(), model.isComplex());
    ObjDoubleConsumer<Hop> add =
        (hop, scale) -> {
          if (layout.sector(hop.from()) == spin) {
            Complex element = hop.element().multiply(scale);
            int from = layout.index(hop.from());
            int to = layout.index(hop.to());
            k.add(from, to, element.getReal(), element.getImaginary());
            k.add(to, from, element.getReal(), -element.getImaginary());
          }
        };
    for (int b = 0; b < model.kinetic().bonds().size(); b++) {
      double scale = factor.applyAsDouble(b);
      model.kinetic().hops(b).forEach(hop -> add.accept(hop, scale));
    }
    model.potential().transfers().forEach(hop -> add.accept(hop, 1));
    return k;
  }

  /** X ← (e^{ΔτK/2} X e^{−ΔτK/2})ᵀ: the transposed Green's function of the symmetric split. */
  public void symmetrizeTransposed(Matrix x, Matrix scratch) {
    half.apply(x, scratch);
    x.transpose(scratch);
    halfInverse.transposed().apply(x, scratch);
  }
}
