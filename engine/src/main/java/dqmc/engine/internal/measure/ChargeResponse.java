package dqmc.engine.internal.measure;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.estimator.Contractions;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Gemm;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import java.util.stream.Stream;

/**
 * The contractions and the weight that the same fields have when βμ is larger by a tiny ε. With g =
 * G(0,0), to first order:
 *
 * <pre>
 * G(τ,τ) gains ε (G(τ,τ) − 1) G(τ,τ)     G(τ,0) gains ε G(τ,0) (g − 1 + τ/β)
 * the weight gains ε N                   G(0,τ) gains ε (g − τ/β) G(0,τ)
 * </pre>
 */
final class ChargeResponse {
  static final double EPSILON = 1e-7;

  final Contractions shifted;

  private final int slices;
  private final int spins;
  private final int power;
  private final double reference;
  private final boolean displaced;
  private final Matrix[] origin;
  private final Matrix[] originTransposed;
  private final SpinSymmetry symmetry;

  /** The factor of the weight. */
  private final Scalar growth = new Scalar();

  ChargeResponse(Slices slices, double density, boolean displaced) {
    this.slices = slices.count;
    this.displaced = displaced;
    spins = slices.spins();
    symmetry = slices.symmetry;
    reference = density * slices.model.sites();
    power = slices.determinants.power();
    shifted = new Contractions(slices, displaced);
    origin = Stream.generate(shifted.scratch::copy).limit(spins).toArray(Matrix[]::new);
    originTransposed = Stream.generate(shifted.scratch::copy).limit(spins).toArray(Matrix[]::new);
  }

  /** Sets {@link #shifted}, and returns the factor of the weight. A pass must start at τ = 0. */
  Scalar shift(Contractions plain, boolean withinOneTime) {
    shifted.follow(plain);
    if (!displaced || plain.slice == 0) {
      takeOrigin(plain);
    }
    double share = displaced ? plain.slice / (double) slices : 0;
    for (int spin = 0; spin < spins; spin++) {
      step(
          originTransposed[spin],
          share - 1,
          plain.sectorParticle[spin],
          shifted.sectorParticle[spin]);
      if (displaced) {
        step(origin[spin], -share, plain.sectorHole[spin], shifted.sectorHole[spin]);
      }
    }
    if (!displaced) {
      shifted.completeEqualTime();
      return growth;
    }
    shifted.completeSpins();
    if (withinOneTime) {
      shiftEqualTime(plain.later, shifted.later);
      if (plain.slice == 0) {
        shiftEqualTime(plain.origin, shifted.origin);
      }
    }
    return growth;
  }

  private void takeOrigin(Contractions plain) {
    growth.set(0, 0);
    for (int spin = 0; spin < spins; spin++) {
      originTransposed[spin].copyFrom(plain.sectorParticle[spin]);
      origin[spin].transposeFrom(plain.sectorParticle[spin]);
      for (int i = 0; i < origin[spin].rows; i++) {
        growth.add(
            1 - origin[spin].get(i, i),
            symmetry.conjugates() ? 0 : -origin[spin].getImaginary(i, i));
      }
    }
    growth.multiply(power).add(-reference, 0).multiply(EPSILON).add(1, 0);
  }

  private void shiftEqualTime(Contractions.EqualTime plain, Contractions.EqualTime result) {
    for (int spin = 0; spin < spins; spin++) {
      Matrix green = plain.green[spin].matrix();
      step(green, -1, green, result.green[spin].replace());
    }
    result.update();
  }

  /** result = X + ε (A + a) X. */
  private static void step(Matrix matrix, double scalar, Matrix x, Matrix result) {
    Gemm.multiply(matrix, x, result);
    result.scale(EPSILON);
    result.addScaled(1 + EPSILON * scalar, x);
  }
}
