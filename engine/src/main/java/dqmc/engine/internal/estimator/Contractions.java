package dqmc.engine.internal.estimator;

import dqmc.engine.internal.decoupling.SpinSymmetry;
import dqmc.engine.internal.field.PhononField;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Diagonal;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.model.FermionModel;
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

  final SpinSymmetry symmetry;
  private final Diagonal eta;

  /** The contractions within one time. */
  public final class EqualTime {
    /** G in the symmetric split, for the computed spins. */
    public final Green[] green;

    /** ⟨n_i⟩, with a column for each spin. */
    public final Matrix occupation;

    private final Scalar element = new Scalar();

    private EqualTime(Matrix scratch) {
      green =
          Stream.generate(() -> new Green(scratch)).limit(symmetry.spins()).toArray(Green[]::new);
      occupation = scratch.sibling(scratch.rows, 2);
    }

    /** ⟨c†_i c_j⟩, valid until the next call. */
    public Scalar hop(int spin, int i, int j) {
      if (spin == 1 && symmetry.swapsHoles()) {
        green[0].get(i, j, element).multiply(eta.re[i] * eta.re[j]);
      } else {
        green[symmetry == SpinSymmetry.NONE ? spin : 0]
            .get(j, i, element)
            .multiply(-1)
            .add(i == j ? 1 : 0, 0);
      }
      return spin == 1 && symmetry.conjugates() ? element.conjugate() : element;
    }

    /** Call after changing {@link #green}. */
    public void update() {
      for (int spin = 0; spin < 2; spin++) {
        for (int i = 0; i < hole[0].rows; i++) {
          Scalar n = hop(spin, i, i);
          occupation.set(i, spin, n.re, n.im);
        }
      }
    }
  }

  /** Without {@code displaced}, τ is 0 and the times share their matrices. */
  public Contractions(Slices slices, boolean displaced) {
    this(
        slices.model,
        slices.symmetry,
        slices.isComplex,
        displaced,
        slices.field(PhononField.class));
  }

  public Contractions(
      FermionModel model,
      SpinSymmetry symmetry,
      boolean isComplex,
      boolean displaced,
      @Nullable PhononField phonons) {
    this.symmetry = symmetry;
    this.phonons = phonons;
    int sites = model.sites();
    eta = Diagonal.of(model.sublattices(symmetry.conjugates()).orElse(new double[0]));
    for (int spin = 0; spin < 2; spin++) {
      boolean shared = spin == 1 && symmetry == SpinSymmetry.IDENTICAL;
      particle[spin] = shared ? particle[0] : new Matrix(sites, sites, isComplex);
      hole[spin] = shared ? hole[0] : new Matrix(sites, sites, isComplex);
    }
    scratch = new Matrix(sites, sites, isComplex);
    later = new EqualTime(scratch);
    origin = displaced ? new EqualTime(scratch) : later;
  }

  /** X = a + a† of a site, in a model with phonons. */
  public double displacement(int atSlice, int site) {
    PhononField field = Objects.requireNonNull(phonons, "this model has no phonons");
    return field.values[(atSlice * field.width + site) % field.values.length];
  }

  /** Derives spin down from spin up, where a symmetry gives it. */
  public void completeSpins() {
    if (symmetry.swapsHoles() || symmetry.conjugates()) {
      derive(particle[1], symmetry.swapsHoles() ? hole[0] : particle[0]);
      derive(hole[1], symmetry.swapsHoles() ? particle[0] : hole[0]);
    }
  }

  private void derive(Matrix down, Matrix up) {
    down.copyFrom(up);
    if (symmetry.swapsHoles()) {
      Columns.scale(eta, down, eta);
    }
    if (symmetry.conjugates()) {
      down.conjugate();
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
