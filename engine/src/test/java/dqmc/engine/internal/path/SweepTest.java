package dqmc.engine.internal.path;

import static org.assertj.core.api.Assertions.assertThat;

import dqmc.engine.FermionSimulation;
import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.reweighted.ReweightedSampler;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  private static final int[][] SHAPES = {{4, 2}, {7}, {5, 4}, {2, 2, 2}, {3, 2}, {1}};

  private static ReweightedSampler sampler(
      FermionModel model, TimeGrid time, Algorithm algorithm, RandomStream stream) {
    return new ReweightedSampler(
        new FermionSimulation(model, time, algorithm.withGlobalMoves(0), List.of()).setup(),
        stream.random);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
  void theFastAndThePlainSweepWalkThroughTheSameFields(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    FermionModel model =
        Models.random(random, seed == 16 ? new int[] {7, 6} : SHAPES[seed % SHAPES.length]);
    int slices = 13;
    TimeGrid time = new TimeGrid(1.4, slices);
    boolean spaceTime = seed % 4 == 3;
    Algorithm algorithm =
        Algorithm.DEFAULT
            .withBlockSlices(5)
            .with(
                spaceTime
                    ? Algorithm.Stabilization.SPACE_TIME
                    : Algorithm.Stabilization.DECOMPOSITION);
    RandomStream stream = new RandomStream(seed, 0);
    ReweightedSampler fast = sampler(model, time, algorithm, stream);
    double[] values = fast.path.slices.fields.get(0).values;
    PlainSweep plain = new PlainSweep(model, time, values);
    RandomStream twin = new RandomStream(0, 0);
    twin.random.restoreState(stream.random.saveState());
    for (int sweep = 0; sweep < 3; sweep++) {
      boolean upward = sweep % 2 == 0;
      fast.sweep(null);
      // The space-time sweep interleaves its blocks, which start at 0, 4 and 8.
      plain.sweep(
          spaceTime
              ? new int[] {0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11, 12}
              : IntStream.range(0, slices).map(l -> upward ? l : slices - 1 - l).toArray(),
          twin.random);
      assertThat(values)
          .containsExactly(Arrays.stream(plain.field).flatMapToDouble(Arrays::stream).toArray());
    }
  }

  /**
   * Windows, and the factors of a ground state, must give the G that the products give afresh. Any
   * fault would force blocks of one slice.
   */
  @ParameterizedTest
  @CsvSource({"8, 0, 0", "12, 0, 0", "7, 1, 0", "8, 0, 64", "8, 1, 22", "7, 0, 9"})
  void carriedAndFreshFunctionsAgree(int length, int flux, int electrons) {
    FermionModel thermal = Models.periodic(4, 1, length, length).withFluxQuanta(flux);
    ReweightedSampler sampler =
        sampler(
            electrons == 0 ? thermal : thermal.inGroundState(electrons),
            new TimeGrid(1.6, 16),
            Algorithm.DEFAULT.withBlockSlices(4),
            new RandomStream(1, 0));
    for (int sweep = 0; sweep < 4; sweep++) {
      sampler.sweep(null);
    }
    assertThat(sampler.statistics().blockSlices()).isEqualTo(4);
    assertThat(sampler.statistics().worstDrift()).isBetween(1e-16, 1e-8);
  }

  /** A bound near rounding makes blocks fail and be redone, which must not change the walk. */
  @Test
  void theMonitorKeepsItsBoundWithoutChangingTheWalk() {
    FermionModel model = Models.periodic(8, 2.5, 4, 3);
    TimeGrid time = TimeGrid.withStep(6.321, 0.1);
    ReweightedSampler loose = sampler(model, time, Algorithm.DEFAULT, new RandomStream(1, 0));
    ReweightedSampler tight =
        sampler(model, time, Algorithm.DEFAULT.withMaxDrift(1e-11), new RandomStream(1, 0));
    for (int sweep = 0; sweep < 200; sweep++) {
      loose.sweep(null);
      tight.sweep(null);
    }
    assertThat(tight.path.slices.fields.get(0).values)
        .containsExactly(loose.path.slices.fields.get(0).values);
    assertThat(loose.statistics().worstDrift()).isBetween(1e-11, 1e-6);
    assertThat(tight.statistics().worstDrift()).isLessThanOrEqualTo(1e-11);
    assertThat(tight.statistics().blockSlices()).isLessThan(loose.statistics().blockSlices());
  }
}
