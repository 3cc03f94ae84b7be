package dqmc.engine.internal.green;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.field.Field;
import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The matrices B_l = e^{−ΔτK} e^{−ΔτV_l} of one chain, which follow its fields.
 *
 * <p>A slice is a series of stages, each a diagonal matrix followed by a fixed Hermitian one.
 * Mostly there is one stage. A field that is diagonal in rotated orbitals makes it three: B = E · R
 * D′ · R D.
 */
public final class Slices {
  /** The exponent that a product of slices may reach, well within a double's range when squared. */
  private static final double MAX_EXPONENT = 150;

  /** The fields of a stage's diagonal, and the matrix that follows it for each spin. */
  public record Stage(List<Field> fields, List<Exponential> matrices, List<Exponential> inverses) {}

  public final int sites;
  public final int count;
  public final boolean isComplex;

  /** For each spin. */
  public final List<Hopping> hopping;

  public final List<Field> fields;
  public final List<Stage> stages;
  public final SpinSymmetry symmetry;
  public final FermionModel model;

  private final double dtau;
  private final Diagonal[] constant;
  private final Diagonal ones;
  private final Diagonal diagonal;
  private final Diagonal inverse;

  public Slices(
      FermionModel model,
      TimeGrid time,
      Algorithm.Kinetic kinetic,
      List<Field> fields,
      SpinSymmetry symmetry) {
    this.model = model;
    hopping = Hopping.of(model, time.dtau(), kinetic);
    this.fields = fields;
    this.symmetry = symmetry;
    sites = model.sites();
    count = time.slices();
    dtau = time.dtau();
    constant = new Diagonal[] {new Diagonal(sites, false), new Diagonal(sites, false)};
    boolean hasImaginaryFields = fields.stream().anyMatch(Field::isImaginary);
    isComplex = hasImaginaryFields || model.kinetic().isComplex();
    ones = new Diagonal(sites, false);
    diagonal = new Diagonal(sites, hasImaginaryFields);
    inverse = new Diagonal(sites, hasImaginaryFields);
    List<Exponential> full = hopping.stream().map(Hopping::full).toList();
    List<Exponential> fullInverse = hopping.stream().map(Hopping::fullInverse).toList();
    List<Field> rotated = fields.stream().filter(field -> !field.rotation().isEmpty()).toList();
    if (rotated.isEmpty()) {
      stages = List.of(new Stage(fields, full, fullInverse));
    } else {
      List<Exponential> rotation =
          Collections.nCopies(2, Exponential.sumsAndDifferences(rotated.get(0).rotation()));
      stages =
          List.of(
              new Stage(
                  fields.stream().filter(field -> !rotated.contains(field)).toList(),
                  rotation,
                  rotation),
              new Stage(rotated, rotation, rotation),
              new Stage(List.of(), full, fullInverse));
    }
    setMu(model.mu());
  }

  public int spins() {
    return symmetry.spins();
  }

  /** A new matrix of the size and the kind of G. */
  public Matrix square() {
    return new Matrix(sites, sites, isComplex);
  }

  /** The field of a kind, if there is one. */
  public <F extends Field> @Nullable F field(Class<F> kind) {
    return fields.stream().filter(kind::isInstance).map(kind::cast).findFirst().orElse(null);
  }

  /** Sets the part of e^{−ΔτV} that no field holds: e^{Δτ(μ − U/2 − ε ± h)}. */
  public void setMu(double mu) {
    checkRange(model, mu, dtau);
    setMu(mu, mu);
  }

  /** The same with a μ for each spin, of which only those of the computed spins count. */
  public void setMu(double up, double down) {
    for (int i = 0; i < sites; i++) {
      double level = model.potential().hartreeLevel(i, 1);
      constant[0].re[i] = Math.exp(dtau * (up - level + model.zeeman()));
      constant[1].re[i] = Math.exp(dtau * (down - level - model.zeeman()));
    }
  }

  /** Refuses a model of which a single slice would pass the range of a double. */
  public static void checkRange(FermionModel model, double mu, double dtau) {
    double[] hopping = model.hoppingStrength();
    for (int i = 0; i < model.sites(); i++) {
      double energy =
          Math.abs(mu - model.potential().hartreeLevel(i, 1))
              + Math.abs(model.zeeman())
              + Math.abs(model.potential().onSite(i) / 2)
              + hopping[i];
      if (dtau * energy > MAX_EXPONENT) {
        throw new IllegalArgumentException(
            String.format(
                Locale.ROOT,
                "dtau = %.3g is far too long for energies (mu, U, t, siteEnergy, zeeman) of %.3g; lower dtau",
                dtau,
                energy));
      }
    }
  }

  /** An estimate of ln cond(B) for one slice. */
  public double spread() {
    return spread(model, dtau, fields);
  }

  public static double spread(FermionModel model, double dtau, List<Field> fields) {
    double[] levels =
        IntStream.range(0, model.sites())
            .mapToDouble(i -> model.potential().hartreeLevel(i, 1))
            .sorted()
            .toArray();
    double bandwidth =
        2 * Arrays.stream(model.hoppingStrength()).max().orElse(0)
            + levels[levels.length - 1]
            - levels[0];
    return dtau * bandwidth + fields.stream().mapToDouble(Field::exponent).sum();
  }

  /** The most slices whose product stays within range, however well conditioned. */
  public int longestProduct() {
    double level =
        Arrays.stream(constant)
            .flatMapToDouble(factors -> Arrays.stream(factors.re))
            .map(c -> Math.abs(Math.log(c)))
            .max()
            .orElse(0);
    return (int) Math.max(1, Math.min(count, MAX_EXPONENT / (level + spread())));
  }

  /** The diagonal of a stage, valid until the next call. */
  public Diagonal diagonal(int slice, int stage, int spin) {
    diagonal.copyFrom(stage == 0 ? constant[spin] : ones);
    List<Field> factors = stages.get(stage).fields;
    for (int f = 0; f < factors.size(); f++) {
      factors.get(f).scale(slice, spin, diagonal);
    }
    return diagonal;
  }

  /** The inverse of the last {@link #diagonal}, valid until the next call. */
  public Diagonal inverseDiagonal() {
    inverse.invertFrom(diagonal);
    return inverse;
  }

  /** X ← X B_l. */
  public void times(Matrix x, int slice, int spin, Matrix scratch) {
    for (int stage = stages.size() - 1; stage >= 0; stage--) {
      stages.get(stage).matrices.get(spin).apply(x, scratch);
      Columns.scale(x, diagonal(slice, stage, spin));
    }
  }

  /** X ← X B_lᵀ. */
  public void timesTransposed(Matrix x, int slice, int spin, Matrix scratch) {
    for (int stage = 0; stage < stages.size(); stage++) {
      Columns.scale(x, diagonal(slice, stage, spin));
      stages.get(stage).matrices.get(spin).transposed().apply(x, scratch);
    }
  }

  /** X ← X B_l⁻¹. */
  public void timesInverse(Matrix x, int slice, int spin, Matrix scratch) {
    for (int stage = 0; stage < stages.size(); stage++) {
      diagonal(slice, stage, spin);
      Columns.scale(x, inverseDiagonal());
      stages.get(stage).inverses.get(spin).apply(x, scratch);
    }
  }

  /** G ← B G B⁻¹ for one stage of each computed spin, which moves it up in time. */
  public void wrapUp(Green[] greens, int slice, int stage) {
    for (int spin = 0; spin < greens.length; spin++) {
      greens[spin].conjugate(diagonal(slice, stage, spin), inverseDiagonal());
      greens[spin].conjugate(
          stages.get(stage).matrices.get(spin), stages.get(stage).inverses.get(spin));
    }
  }

  /** G ← B⁻¹ G B, which moves it down. */
  public void wrapDown(Green[] greens, int slice, int stage) {
    for (int spin = 0; spin < greens.length; spin++) {
      greens[spin].conjugate(
          stages.get(stage).inverses.get(spin), stages.get(stage).matrices.get(spin));
      diagonal(slice, stage, spin);
      greens[spin].conjugate(inverseDiagonal(), diagonal);
    }
  }

  /** ln |weight| of the fields, given Σ ln |det| over the spins that are computed. */
  public double logWeight(double logDeterminants) {
    double sum = logDeterminants * 2 / spins();
    for (int f = 0; f < fields.size(); f++) {
      sum += fields.get(f).logWeight();
    }
    for (int step = 0; symmetry.swapsHoles() && step < count * stages.size(); step++) {
      diagonal(step / stages.size(), step % stages.size(), 0);
      for (int i = 0; i < sites; i++) {
        sum -= Math.log(diagonal.abs(i));
      }
    }
    return sum;
  }

  /**
   * Turns the phase of the computed determinants into that of the weight. The fields' own factor is
   * 1/√(det B↑ det B↓), as each enters with n − 1 or with n↑ − n↓.
   */
  public void completePhase(Scalar phase) {
    if (symmetry.conjugates()) {
      phase.set(1, 0);
      return;
    }
    if (spins() == 1) {
      phase.multiply(phase);
    }
    double angle = 0;
    for (int f = 0; diagonal.isComplex() && f < fields.size(); f++) {
      double up = fields.get(f).angle(0);
      angle -= (up + fields.get(f).angle(1)) / 2 + (symmetry.swapsHoles() ? up : 0);
    }
    if (angle != 0) {
      phase.multiply(Math.cos(angle), Math.sin(angle));
    }
  }
}
