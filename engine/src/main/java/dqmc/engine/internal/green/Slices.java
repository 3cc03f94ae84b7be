package dqmc.engine.internal.green;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.field.Field;
import dqmc.engine.internal.hopping.Exponential;
import dqmc.engine.internal.hopping.Hopping;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The matrices B_l = e^{−ΔτK} e^{−ΔτV_l} of one chain, which follow its fields.
 *
 * <p>A slice is a series of stages, each a diagonal matrix followed by a fixed symmetric one.
 * Mostly there is one stage. A field that is diagonal in rotated orbitals makes it three: B = E · R
 * D′ · R D.
 */
public final class Slices {
  /** The exponent that a product of slices may reach, well within a double's range when squared. */
  private static final double MAX_EXPONENT = 150;

  /** The fields of a stage's diagonal, and the matrix that follows it. */
  public record Stage(List<Field> fields, Exponential matrix, Exponential inverse) {}

  public final int sites;
  public final int count;
  public final Hopping hopping;
  public final List<Field> fields;
  public final List<Stage> stages;
  public final SpinSymmetry symmetry;
  public final FermionModel model;

  private final double dtau;
  private final double[][] constant;
  private final double[] diagonal;
  private final double[] inverse;

  public Slices(
      FermionModel model,
      TimeGrid time,
      Hopping hopping,
      List<Field> fields,
      SpinSymmetry symmetry) {
    this.model = model;
    this.hopping = hopping;
    this.fields = fields;
    this.symmetry = symmetry;
    sites = model.sites();
    count = time.slices();
    dtau = time.dtau();
    constant = new double[2][sites];
    diagonal = new double[Matrix.padded(sites)];
    inverse = new double[diagonal.length];
    List<Field> rotated = fields.stream().filter(field -> !field.rotation().isEmpty()).toList();
    if (rotated.isEmpty()) {
      stages = List.of(new Stage(fields, hopping.full(), hopping.fullInverse()));
    } else {
      Exponential rotation = Exponential.sumsAndDifferences(rotated.get(0).rotation());
      stages =
          List.of(
              new Stage(
                  fields.stream().filter(field -> !rotated.contains(field)).toList(),
                  rotation,
                  rotation),
              new Stage(rotated, rotation, rotation),
              new Stage(List.of(), hopping.full(), hopping.fullInverse()));
    }
    setMu(model.mu());
  }

  public int spins() {
    return symmetry.spins();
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
      constant[0][i] = Math.exp(dtau * (up - level + model.zeeman()));
      constant[1][i] = Math.exp(dtau * (down - level - model.zeeman()));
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
            .flatMapToDouble(Arrays::stream)
            .map(c -> Math.abs(Math.log(c)))
            .max()
            .orElse(0);
    return (int) Math.max(1, Math.min(count, MAX_EXPONENT / (level + spread())));
  }

  /** The diagonal of a stage, valid until the next call. */
  public double[] diagonal(int slice, int stage, int spin) {
    if (stage == 0) {
      System.arraycopy(constant[spin], 0, diagonal, 0, sites);
    } else {
      Arrays.fill(diagonal, 0, sites, 1);
    }
    List<Field> factors = stages.get(stage).fields;
    for (int f = 0; f < factors.size(); f++) {
      factors.get(f).scale(slice, spin, diagonal);
    }
    return diagonal;
  }

  /** The inverse of the last {@link #diagonal}, valid until the next call. */
  public double[] inverseDiagonal() {
    for (int i = 0; i < sites; i++) {
      inverse[i] = 1 / diagonal[i];
    }
    return inverse;
  }

  /** X ← X B_l. */
  public void times(Matrix x, int slice, int spin, Matrix scratch) {
    for (int stage = stages.size() - 1; stage >= 0; stage--) {
      stages.get(stage).matrix.apply(x, scratch);
      x.scaleColumns(diagonal(slice, stage, spin));
    }
  }

  /** X ← X B_lᵀ. */
  public void timesTransposed(Matrix x, int slice, int spin, Matrix scratch) {
    for (int stage = 0; stage < stages.size(); stage++) {
      x.scaleColumns(diagonal(slice, stage, spin));
      stages.get(stage).matrix.apply(x, scratch);
    }
  }

  /** X ← X B_l⁻¹. */
  public void timesInverse(Matrix x, int slice, int spin, Matrix scratch) {
    for (int stage = 0; stage < stages.size(); stage++) {
      diagonal(slice, stage, spin);
      x.scaleColumns(inverseDiagonal());
      stages.get(stage).inverse.apply(x, scratch);
    }
  }

  /** G ← B G B⁻¹ for one stage of each computed spin, which moves it up in time. */
  public void wrapUp(Green[] greens, int slice, int stage) {
    for (int spin = 0; spin < greens.length; spin++) {
      greens[spin].conjugate(diagonal(slice, stage, spin), inverseDiagonal());
      greens[spin].conjugate(stages.get(stage).matrix, stages.get(stage).inverse);
    }
  }

  /** G ← B⁻¹ G B, which moves it down. */
  public void wrapDown(Green[] greens, int slice, int stage) {
    for (int spin = 0; spin < greens.length; spin++) {
      greens[spin].conjugate(stages.get(stage).inverse, stages.get(stage).matrix);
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
    for (int step = 0;
        symmetry == SpinSymmetry.PARTICLE_HOLE && step < count * stages.size();
        step++) {
      diagonal(step / stages.size(), step % stages.size(), 0);
      for (int i = 0; i < sites; i++) {
        sum -= Math.log(diagonal[i]);
      }
    }
    return sum;
  }
}
