package dqmc.engine.internal.estimator;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.field.PhononField;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The two-point functions of one field configuration, between τ and 0, in the symmetric split. All
 * observables follow from them by Wick's theorem. Spin 0 is up.
 */
public final class Contractions {
  /** Element (j, i) is ⟨c_i(τ) c†_j(0)⟩. */
  public final Matrix[] particle = new Matrix[2];

  /** Element (j, i) is ⟨c†_i(τ) c_j(0)⟩. */
  public final Matrix[] hole = new Matrix[2];

  public final EqualTime later;
  public final EqualTime origin;

  /** The slice of τ. */
  public int slice;

  private final @Nullable PhononField phonons;

  /** A square workspace, free between calls. */
  public final Matrix scratch;

  private final SpinSymmetry symmetry;
  private final double[] eta;

  /** The contractions within one time. */
  public final class EqualTime {
    /** G in the symmetric split, for the computed spins. */
    public final Green[] green;

    /** ⟨n_i⟩ by spin and site. */
    public final double[][] occupation;

    private EqualTime(Matrix scratch) {
      green =
          Stream.generate(() -> new Green(scratch)).limit(symmetry.spins()).toArray(Green[]::new);
      occupation = new double[2][scratch.paddedRows];
    }

    /** ⟨c†_i c_j⟩. */
    public double hop(int spin, int i, int j) {
      if (spin == 1 && symmetry == SpinSymmetry.PARTICLE_HOLE) {
        return eta[i] * eta[j] * green[0].get(i, j);
      }
      return (i == j ? 1 : 0) - green[symmetry == SpinSymmetry.NONE ? spin : 0].get(j, i);
    }

    /** Call after changing {@link #green}. */
    public void update() {
      for (int spin = 0; spin < 2; spin++) {
        for (int i = 0; i < hole[0].rows; i++) {
          occupation[spin][i] = hop(spin, i, i);
        }
      }
    }
  }

  /** Without {@code displaced}, τ is 0 and the times share their matrices. */
  public Contractions(Slices slices, boolean displaced) {
    this(slices.model, slices.symmetry, displaced, slices.field(PhononField.class));
  }

  public Contractions(
      FermionModel model, SpinSymmetry symmetry, boolean displaced, @Nullable PhononField phonons) {
    this.symmetry = symmetry;
    this.phonons = phonons;
    int sites = model.sites();
    eta = Arrays.copyOf(model.sublattices().orElse(new double[0]), Matrix.padded(sites));
    for (int spin = 0; spin < 2; spin++) {
      boolean shared = spin == 1 && symmetry == SpinSymmetry.IDENTICAL;
      particle[spin] = shared ? particle[0] : new Matrix(sites, sites);
      hole[spin] = shared ? hole[0] : new Matrix(sites, sites);
    }
    scratch = new Matrix(sites, sites);
    later = new EqualTime(scratch);
    origin = displaced ? new EqualTime(scratch) : later;
  }

  /** X = a + a† of a site, in a model with phonons. */
  public double displacement(int atSlice, int site) {
    PhononField field = Objects.requireNonNull(phonons, "this model has no phonons");
    return field.values[(atSlice * field.width + site) % field.values.length];
  }

  /** Derives spin down from spin up, where particle-hole symmetry gives it. */
  public void completeSpins() {
    if (symmetry == SpinSymmetry.PARTICLE_HOLE) {
      particle[1].copyFrom(hole[0]);
      particle[1].scaleBothSides(eta, eta);
      hole[1].copyFrom(particle[0]);
      hole[1].scaleBothSides(eta, eta);
    }
  }

  /** Derives everything from {@link #particle} of the computed spins, when τ is 0. */
  public void completeEqualTime() {
    for (int spin = 0; spin < symmetry.spins(); spin++) {
      hole[spin].transposeFrom(particle[spin]);
      later.green[spin].replace().copyFrom(hole[spin]);
      hole[spin].subtractFromIdentity();
    }
    completeSpins();
    later.update();
  }
}
