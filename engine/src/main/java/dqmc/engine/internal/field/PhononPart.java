package dqmc.engine.internal.field;

import dqmc.engine.internal.decoupling.Determinants;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.SmallMatrix;
import dqmc.engine.internal.term.Oscillators;
import java.util.Arrays;
import java.util.List;

/** The couplings of phonons that share a stage, each as e^{−h g (Σ weight X)(A − tr A/2)}. */
class PhononPart implements Part {
  final PhononField field;

  /** −h g. */
  final double strength;

  private final int repeats;
  private final Generator[] generators;
  private final Oscillators.Arm[][] arms;
  private final SmallMatrix factor;

  /** For a stage that each slice passes {@code repeats} times. */
  PhononPart(
      PhononField field,
      List<Oscillators.Coupling> couplings,
      int repeats,
      Determinants determinants) {
    this.field = field;
    this.repeats = repeats;
    strength = -field.time.dtau() * field.oscillators.vibration.g() / repeats;
    Generator.Maker maker = new Generator.Maker(determinants);
    generators =
        couplings.stream().map(coupling -> maker.of(coupling.operator())).toArray(Generator[]::new);
    arms =
        couplings.stream()
            .map(coupling -> coupling.arms().toArray(Oscillators.Arm[]::new))
            .toArray(Oscillators.Arm[][]::new);
    factor =
        new SmallMatrix(Arrays.stream(generators).mapToInt(Generator::rank).max().orElseThrow());
  }

  private double exponent(int time, int k) {
    double sum = 0;
    for (Oscillators.Arm arm : arms[k]) {
      sum += arm.weight() * field.values[time / repeats * field.width + arm.oscillator()];
    }
    return strength * sum;
  }

  /** A displacement acts in several stages, so it has no local move. */
  @Override
  public int draws() {
    return 0;
  }

  @Override
  public void update(int time, Proposals proposals) {}

  /**
   * Near a zero of the determinant the force diverges, and would turn every trajectory back. Any
   * function of the path may stand for it, so it is cut off far beyond the spectrum of A.
   */
  @Override
  public void read(int time, Proposals proposals) {
    for (int k = 0; k < generators.length; k++) {
      Generator.Shape shape = generators[k].shape;
      double bound = 2 * shape.norm() * shape.levels.length;
      double slope =
          Math.max(
              -bound,
              Math.min(bound, proposals.expectation(generators[k]) + shape.bosonicExponent));
      for (Oscillators.Arm arm : arms[k]) {
        field.force[time / repeats * field.width + arm.oscillator()] +=
            strength * arm.weight() * slope;
      }
    }
  }

  @Override
  public void scale(int time, int sector, Diagonal diagonal) {
    for (int k = 0; k < generators.length; k++) {
      generators[k].scale(
          sector, generators[k].shape.exponential(sector, exponent(time, k), 0, factor), diagonal);
    }
  }

  @Override
  public void mix(
      int time, int sector, Matrix x, boolean transposed, boolean inverse, Matrix scratch) {
    for (int k = 0; k < generators.length; k++) {
      generators[k].shape.exponential(sector, (inverse ? -1 : 1) * exponent(time, k), 0, factor);
      Columns.mix(x, generators[k].indices[sector], factor, transposed, scratch);
    }
  }

  /** ln of the factor that the traces put on the weight. */
  double logWeight() {
    double sum = 0;
    for (int k = 0; k < generators.length; k++) {
      double trace = generators[k].shape.bosonicExponent;
      for (int time = 0; trace != 0 && time < field.time.slices() * repeats; time++) {
        sum += trace * exponent(time, k);
      }
    }
    return sum;
  }
}
