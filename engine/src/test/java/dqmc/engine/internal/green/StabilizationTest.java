package dqmc.engine.internal.green;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.FermionSimulation;
import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.linalg.LogDeterminant;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.reweighted.ReweightedSampler;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StabilizationTest {
  private static Slices randomSlices(
      FermionModel model, Algorithm algorithm, double beta, long seed) {
    FermionSimulation simulation =
        new FermionSimulation(model, TimeGrid.withStep(beta, 0.1), algorithm, List.of());
    return new ReweightedSampler(simulation.setup(), new RandomStream(seed, 0).random).path.slices;
  }

  private static ProductStack stackAt(Slices slices, int spin, int blocks, int slice, boolean qr) {
    SliceBlocks partition = new SliceBlocks(slices.count);
    partition.divide(blocks);
    partition.setOrthonormal(qr);
    ProductStack stack = ProductStack.of(slices, partition, slices.square())[spin];
    stack.rebuild(slice);
    return stack;
  }

  private static PreciseMatrix product(Slices slices, int spin, int from, int to) {
    int n = slices.size;
    PreciseMatrix product = PreciseMatrix.of(Matrix.identity(n, slices.isComplex));
    for (int slice = from; slice < to; slice++) {
      Matrix b = Matrix.identity(n, slices.isComplex);
      slices.times(b, slice, spin, slices.square());
      product = PreciseMatrix.of(b).times(product);
    }
    return product;
  }

  @ParameterizedTest
  @CsvSource({"0, SPIN, 12", "1, SPIN, 4", "0, CHARGE, 3", "1, CHARGE, 3"})
  @Tag("slow")
  void greensFunctionsAndPhaseMatchArbitraryPrecisionAtU8AndBeta40(
      int flux, Algorithm.Channel channel, int seeds) {
    Set<Double> phases = new HashSet<>();
    for (int seed = 0; seed < seeds; seed++) {
      FermionModel model =
          Models.periodic(8, 3, 3, 2)
              .withHopping(1, -0.25)
              .withFluxQuanta(flux)
              .withZeeman(flux == 0 && channel == Algorithm.Channel.SPIN ? 0 : 0.1);
      Slices slices = randomSlices(model, Algorithm.DEFAULT.with(channel), 40, seed);
      int spin = seed % 2;
      int slice = 10 * (3 * seed + 1);
      PreciseMatrix right = product(slices, spin, 0, slice);
      PreciseMatrix left = product(slices, spin, slice, slices.count);
      PreciseMatrix origin = left.times(right).plusIdentity().inverse();
      Matrix equal = right.times(left).plusIdentity().inverse().rounded(slices.isComplex);
      Matrix forward = right.times(origin).rounded(slices.isComplex);
      Matrix backward = origin.times(left).rounded(slices.isComplex);
      // Near a zero of the determinant G is large, and rounding B alone moves it by |G|² ε.
      double size =
          Stream.of(equal, forward, backward)
              .mapToDouble(Matrix::largestMagnitude)
              .max()
              .orElseThrow();
      double tolerance = 1e-11 * (1 + size) * (1 + size);
      PreciseMatrix.Precise exact = origin.invertedDeterminant;
      phases.add(exact.phase().re);
      for (boolean qr : new boolean[] {false, true}) {
        ProductStack stack = stackAt(slices, spin, 40, slice, qr);
        Matrix green = slices.square();
        LogDeterminant determinant = stack.equalTime(slice, green);
        Scalar mismatch = exact.phase().conjugate();
        determinant.turn(mismatch);
        assertThat(mismatch.add(-1, 0).abs()).isLessThan(1e-9);
        assertThat(determinant.logMagnitude()).isCloseTo(exact.logMagnitude(), within(1e-9));
        assertThat(green.distance(equal)).isLessThan(tolerance);
        DisplacedGreen displaced = new DisplacedGreen(6, slices.isComplex);
        stack.displaced(slice, displaced);
        assertThat(displaced.equal.distance(equal)).isLessThan(tolerance);
        assertThat(displaced.forward.distance(forward)).isLessThan(tolerance);
        assertThat(displaced.backward.distance(backward)).isLessThan(tolerance);
      }
    }
    assertThat(phases).hasSizeGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9})
  void bothStabilizationsAgreeAtBeta30(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] lengths = {random.nextInt(2, 5), random.nextInt(2, 4)};
    Slices slices =
        randomSlices(
            seed > 6 ? Models.randomComplex(random, lengths) : Models.random(random, lengths),
            Algorithm.DEFAULT,
            30,
            seed);
    SpaceTimeMatrix spaceTime =
        new SpaceTimeMatrix(slices, 0, IntStream.rangeClosed(0, 30).map(b -> 10 * b).toArray());
    double logDeterminant = spaceTime.invert().logMagnitude();
    for (int block : new int[] {0, random.nextInt(1, 30), 30}) {
      DisplacedGreen expected = new DisplacedGreen(slices.size, slices.isComplex);
      spaceTime.displaced(block, expected);
      DisplacedGreen actual = new DisplacedGreen(slices.size, slices.isComplex);
      ProductStack stack = stackAt(slices, 0, 30, 10 * block, false);
      stack.displaced(10 * block, actual);
      assertThat(actual.equal.distance(expected.equal)).isLessThan(1e-9);
      assertThat(actual.forward.distance(expected.forward)).isLessThan(1e-9);
      assertThat(actual.backward.distance(expected.backward)).isLessThan(1e-9);
      assertThat(stack.logDeterminant(actual.equal)).isCloseTo(logDeterminant, within(1e-8));
    }
  }
}
