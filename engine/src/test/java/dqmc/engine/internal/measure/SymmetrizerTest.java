package dqmc.engine.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.ExactSolution;
import dqmc.engine.Models;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.UnitCell;
import dqmc.engine.lattice.UnitCells;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Grouping;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.SiteCorrelation;
import dqmc.engine.observable.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SymmetrizerTest {
  private static final TimeGrid TIME = new TimeGrid(1.5, 3);

  private static void assertKeepsExactValues(FermionModel model) {
    ExactSolution solution = ExactSolution.of(model, TIME);
    for (Quantity quantity : Models.correlations()) {
      for (Timing timing : List.of(Timing.EQUAL, Timing.SLICES, Timing.INTEGRAL)) {
        Probe probe = new Probe(quantity, timing);
        double[] values = solution.values(probe);
        Symmetrizer symmetrizer = new Symmetrizer(model, TIME, probe);
        for (int k = 0; k < values.length; k++) {
          double averaged =
              symmetrizer.spread(k, new double[] {1}).stream()
                  .mapToDouble(
                      share ->
                          IntStream.range(0, share.weights().length)
                              .mapToDouble(i -> share.weights()[i] * values[share.first() + i])
                              .sum())
                  .sum();
          assertThat(averaged).as("%s at %d", probe, k).isCloseTo(values[k], within(1e-10));
        }
      }
    }
  }

  @Test
  void interactingValuesHaveEverySymmetryThatIsFound() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 12; trial++) {
      assertKeepsExactValues(
          trial % 2 == 0 ? Models.random(random, 2, 2) : Models.randomComplex(random, 2, 2));
    }
  }

  @Test
  @Tag("slow")
  void freeValuesOnAnyLatticeDoToo() {
    SplittableRandom random = new SplittableRandom(2);
    List<UnitCell> cells =
        List.of(
            UnitCell.hypercubic(2),
            UnitCells.honeycomb(),
            UnitCells.triangular(),
            UnitCells.kagome(),
            UnitCells.lieb());
    for (int trial = 0; trial < 20; trial++) {
      Boundary boundary = trial < 10 ? Boundary.PERIODIC : Models.pick(random, Boundary.values());
      int length = cells.get(trial % 5).orbitals().size() == 1 ? 4 : 3;
      Lattice lattice =
          new Lattice(
                  cells.get(trial % 5),
                  List.of(length, length),
                  List.of(Boundary.PERIODIC, boundary))
              .withTwist(trial % 3 == 1 ? 0.8 : 0, 0);
      assertKeepsExactValues(
          FermionModel.of(lattice, sites -> List.of())
              .withMu(random.nextBoolean() ? 0 : 0.4)
              .withZeeman(trial % 4 == 3 ? 0.3 : 0)
              .withFluxQuanta(trial % 7 == 5 ? 1 : 0)
              .withSpinOrbit(trial % 10 == 6 ? 0.2 : 0));
    }
  }

  @Test
  void aGeneralDisplacementHasEightImagesAtTwoTimes() {
    Probe probe =
        new Probe(
            new SiteCorrelation(SiteCorrelation.Kind.SPIN_Z, Grouping.DISPLACEMENT), Timing.SLICES);
    assertThat(
            new Symmetrizer(Models.periodic(4, 1, 6, 6), TIME, probe)
                .spread(36 + 6 * 2 + 1, new double[] {1}).stream()
                    .flatMapToDouble(share -> Arrays.stream(share.weights()))
                    .filter(weight -> weight != 0)
                    .toArray())
        .hasSize(16)
        .containsOnly(1.0 / 16);
  }
}
