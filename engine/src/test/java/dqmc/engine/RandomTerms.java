package dqmc.engine;

import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.Operator;
import dqmc.engine.model.Spin;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random Hermitian terms, of each kind that the engine tells apart. */
final class RandomTerms {
  static final int KINDS = 12;

  private final SplittableRandom random;
  private final int sites;
  private final int flavors;

  private RandomTerms(SplittableRandom random, int sites, int flavors) {
    this.random = random;
    this.sites = sites;
    this.flavors = flavors;
  }

  /**
   * An open chain or a ring with so many terms, of which the first is of this kind. A third of the
   * models have one flavor or more than two, and every other one is half filled if it can be.
   */
  static FermionModel model(SplittableRandom random, int sites, int kind, int count) {
    int flavors = Models.pick(random, new Integer[] {2, 2, 2, 2, 2, 2, 1, 3, sites == 3 ? 4 : 1});
    Lattice lattice = Lattice.hypercubic(sites == 4 ? Boundary.PERIODIC : Boundary.OPEN, sites);
    double u =
        flavors == 1 ? 0 : Models.pick(random, new Double[] {0.0, 2.0, 2.0, -2.0}) / (flavors - 1);
    RandomTerms terms = new RandomTerms(random, sites, flavors);
    Operator added =
        Operator.sum(
            IntStream.range(0, count)
                .mapToObj(k -> terms.of(k == 0 ? kind : random.nextInt(KINDS)))
                .toList());
    FermionModel model =
        FermionModel.of(lattice, Hubbard.uniform(lattice, u)).withFlavors(flavors).withAdded(added);
    double center = model.hamiltonian().center();
    return model
        .withMu(random.nextBoolean() ? center : center + random.nextDouble(-0.7, 0.7))
        .withZeeman(flavors == 2 && random.nextInt(4) == 0 ? 0.3 : 0);
  }

  private Operator of(int kind) {
    int i = random.nextInt(sites - 1);
    int j = random.nextInt(3) == 0 ? (i + 2) % sites : i + 1;
    double g =
        random.nextDouble(0.15, 0.4) * (random.nextBoolean() ? 1 : -1) * Math.min(1, 2.0 / flavors);
    boolean hasSpin = flavors == 2;
    return switch (kind) {
      case 0 -> hermitian(step(i, j)).squared().times(g / 2);
      case 1 -> excess(i).times(excess(j)).times(2 * g);
      case 2 -> hermitian(step(i, j).times(step(j, i))).times(g / 2);
      case 3 ->
          hermitian(
              step(i, j)
                  .times(step(anySite(), anySite()))
                  .times(g / 2, random.nextBoolean() ? 0 : g / 3));
      case 4 ->
          hermitian(step(i, j).times(0.7, 0.4))
              .plus(step(i, i))
              .plus(Operator.ONE)
              .squared()
              .times(g / 2);
      case 5 -> hermitian(step(i, j).times(g, 2 * g)).plus(excess(i).times(excess(i)).times(g));
      case 6 -> hasSpin ? Operator.spinDot(i, j).times(3 * g) : of(2);
      case 7 ->
          hasSpin
              ? Operator.spinZ(i)
                  .times(Operator.spinZ(j))
                  .times(4 * g)
                  .plus(Operator.spinZ(i).times(g))
              : of(1);
      case 8 -> hasSpin ? hermitian(flip(i, j).minus(flip(j, i))).times(2 * g) : of(5);
      case 9 ->
          hasSpin
              ? hermitian(flip(i, i).times(g, g))
                  .plus(Operator.n(i, Spin.UP).times(Operator.n(j, Spin.DOWN)).times(g))
              : of(4);
      case 10 ->
          hasSpin
              ? hermitian(flip(i, i)).plus(hermitian(flip(j, j))).squared().times(g / 2)
              : of(0);
      default ->
          hasSpin
              ? hermitian(
                  any(true).times(any(true)).times(any(false)).times(any(false)).times(g, g))
              : of(3);
    };
  }

  private int anySite() {
    return random.nextInt(sites);
  }

  private Operator any(boolean creates) {
    Operator c = Operator.c(anySite(), random.nextInt(2));
    return creates ? c.adjoint() : c;
  }

  /** Σ_a c†_ia c_ja. */
  private Operator step(int i, int j) {
    return Operator.sum(
        IntStream.range(0, flavors)
            .mapToObj(a -> Operator.c(i, a).adjoint().times(Operator.c(j, a)))
            .toList());
  }

  private Operator excess(int i) {
    return step(i, i).minus(Operator.ONE.times(flavors / 2.0));
  }

  private static Operator flip(int i, int j) {
    return Operator.cDag(i, Spin.UP).times(Operator.c(j, Spin.DOWN));
  }

  private static Operator hermitian(Operator a) {
    return a.plus(a.adjoint());
  }
}
