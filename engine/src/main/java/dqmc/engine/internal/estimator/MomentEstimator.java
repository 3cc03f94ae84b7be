package dqmc.engine.internal.estimator;

import dqmc.engine.internal.estimator.NormalOrder.Pair;
import dqmc.engine.internal.linalg.Columns;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.EnergyMoments;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Of {@link EnergyMoments}, through the {@link NormalOrder} of H. */
final class MomentEstimator implements Estimator {
  private static final int SIZE = 5;

  private final NormalOrder hamiltonian;
  private final int sites;
  private final int flavors;
  private final int[] everySite;
  private final Matrix bare;
  private final Matrix laterFock;
  private final Matrix originFock;

  /** Over all modes: element (j, i) is ⟨c†_i c_j⟩, and ⟨c_i c†_j⟩. */
  private final Matrix hole;

  private final Matrix particle;
  private final Matrix left;
  private final Matrix right;

  /** The rows of the modes a, b, c and d of each pair of V, and its coefficient. */
  private final int[][] ends = new int[4][];

  private final Matrix strengths;
  private final Matrix[] gathered = new Matrix[4];
  private final Matrix work;
  private final Scalar term = new Scalar();
  private final Scalar sum = new Scalar();
  private final Scalar charge = new Scalar();
  private final Scalar originCharge = new Scalar();
  private final Scalar originEnergy = new Scalar();

  MomentEstimator(FermionModel model, boolean isComplex) {
    sites = model.sites();
    flavors = model.flavors();
    hamiltonian = new NormalOrder(EnergyMoments.hamiltonian(model), model.layout(), isComplex);
    everySite = IntStream.range(0, sites).toArray();
    bare = new Matrix(1, hamiltonian.steps.size(), isComplex);
    bare.transposeFrom(hamiltonian.bare);
    laterFock = bare.copy();
    originFock = bare.copy();
    hole = bare.sibling(flavors * sites, flavors * sites);
    particle = hole.copy();
    left = hole.copy();
    right = hole.copy();
    int count = hamiltonian.pairs.size();
    Arrays.setAll(
        ends,
        end ->
            hamiltonian.pairs.stream()
                .mapToInt(pair -> row(new int[] {pair.a(), pair.b(), pair.c(), pair.d()}[end]))
                .toArray());
    strengths = bare.sibling(count, 1);
    // Conjugated, as a dot product takes them.
    for (int k = 0; k < count; k++) {
      strengths.set(k, 0, hamiltonian.pairs.get(k).re(), -hamiltonian.pairs.get(k).im());
    }
    Arrays.setAll(gathered, end -> bare.sibling(count, flavors * sites));
    work = bare.sibling(count, 3);
  }

  private int row(int mode) {
    return Mode.site(mode) + sites * Mode.flavor(mode);
  }

  @Override
  public void add(Contractions c, double[] out) {
    load(c);
    hamiltonian.expand(c.origin, everySite, bare, originFock, 0);
    originEnergy.set(hamiltonian.mean);
    hamiltonian.expand(c.later, everySite, bare, laterFock, 0);
    Scalar energy = hamiltonian.mean;
    count(c.later, charge);
    count(c.origin, originCharge);
    Estimators.add(out, 0, SIZE, energy);
    Estimators.add(out, 1, SIZE, charge);
    Estimators.add(out, 2, SIZE, term.set(energy).multiply(originEnergy));
    Estimators.add(out, 3, SIZE, term.set(energy).multiply(originCharge));
    Estimators.add(out, 4, SIZE, term.set(charge).multiply(originCharge));
    Estimators.add(out, 2, SIZE, twoBody());

    // ⟨:F: :F′:⟩ = Σ F_ab F′_cd hole(d, a) particle(c, b).
    right.copyFrom(particle);
    right.conjugate();
    timesFock(hole, laterFock, left);
    Estimators.add(out, 4, SIZE, overlap(right, hole));
    Estimators.add(out, 3, SIZE, overlap(right, left));
    hole.transposeFrom(left);
    left.transposeFrom(particle);
    timesFock(left, originFock, right);
    right.conjugate();
    Estimators.add(out, 2, SIZE, overlap(right, hole));
  }

  private void count(Contractions.EqualTime now, Scalar result) {
    result.set(0, 0);
    for (int i = 0; i < hole.rows; i++) {
      result.add(now.occupation.get(i % sites, Math.min(i / sites, 1), term));
    }
  }

  private void load(Contractions c) {
    hole.clear();
    for (int first = 0; first < flavors; first++) {
      for (int second = 0; second < flavors; second++) {
        if (first == second || c.mixesSpins) {
          hole.setBlock(
              second * sites, first * sites, c.hole[Math.min(first, 1)][Math.min(second, 1)]);
          particle.setBlock(
              second * sites, first * sites, c.particle[Math.min(first, 1)][Math.min(second, 1)]);
        }
      }
    }
  }

  private void timesFock(Matrix x, Matrix fock, Matrix result) {
    result.clear();
    for (int k = 0; k < fock.columns; k++) {
      NormalOrder.Step step = hamiltonian.steps.get(k);
      Columns.add(
          result, row(step.to()), fock.get(0, k), fock.getImaginary(0, k), x, row(step.from()));
    }
  }

  /** tr A†B. */
  private Scalar overlap(Matrix a, Matrix b) {
    sum.set(0, 0);
    for (int j = 0; j < a.columns; j++) {
      sum.add(Columns.dot(a, j, b, j, term));
    }
    return sum;
  }

  /** ⟨:V: :V:⟩: two terms give a determinant of holes times one of particles. */
  private Scalar twoBody() {
    for (int end = 0; end < 4; end++) {
      gathered[end].gatherRows(end < 2 ? particle : hole, ends[end], strengths.rows);
    }
    sum.set(0, 0);
    for (int k = 0; k < strengths.rows; k++) {
      minor(0, gathered[2], gathered[3], ends[0][k], ends[1][k]);
      minor(1, gathered[0], gathered[1], ends[2][k], ends[3][k]);
      Columns.multiply(work, 2, work, 0, work, 1);
      Pair pair = hamiltonian.pairs.get(k);
      sum.add(Columns.dot(strengths, 0, work, 2, term).multiply(pair.re(), pair.im()));
    }
    return sum;
  }

  private void minor(int column, Matrix first, Matrix second, int i, int j) {
    Columns.multiply(work, column, first, j, second, i);
    Columns.scale(work, column, -1, 0);
    Columns.addProduct(work, column, first, i, second, j);
  }
}
