package dqmc.analysis.scaling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dqmc.analysis.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScalingTest {
  private static List<SizePoint> points(
      double from, double to, DoubleBinaryOperator truth, double relativeError, long seed) {
    Random random = new Random(1_000_003 * seed);
    List<SizePoint> points = new ArrayList<>();
    for (int size : new int[] {8, 12, 16, 24}) {
      for (int k = 0; k <= 10; k++) {
        double x = from + (to - from) * k / 10;
        double y = truth.applyAsDouble(size, x);
        points.add(
            new SizePoint(
                size,
                x,
                Estimate.of(y * (1 + relativeError * random.nextGaussian()), y * relativeError)));
      }
    }
    return points;
  }

  private static void assertFinds(Estimate found, double truth, double largestError) {
    assertThat(found.getError()).isLessThan(largestError);
    assertThat(found.getMean()).isCloseTo(truth, within(4 * found.getError()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aCollapseFindsFreeExponents(int seed) {
    Collapse collapse =
        Collapse.of(
            points(
                5,
                7,
                (size, x) ->
                    Math.pow(size, 1.75)
                        * (1.1 + Math.tanh(0.05 * (x - 6.1) * Math.pow(size, 1.25))),
                0.01,
                seed),
            null,
            null,
            null);
    assertFinds(collapse.getCritical(), 6.1, 0.02);
    assertFinds(collapse.getNu(), 0.8, 0.02);
    assertFinds(collapse.getExponent(), 1.75, 0.03);
  }

  /** All sizes at the same u leave gaps, in which a spline with many knots is free to wiggle. */
  @Test
  @Tag("slow")
  void theErrorsOfACollapseMatchItsScatter() {
    List<Estimate> found =
        IntStream.range(0, 60)
            .parallel()
            .mapToObj(seed -> Collapse.of(clustered(seed), null, null, null).getNu())
            .toList();
    double[] pulls = found.stream().mapToDouble(nu -> (nu.getMean() - 1) / nu.getError()).toArray();
    assertThat(Math.sqrt(StatUtils.sumSq(pulls) / pulls.length)).isBetween(0.7, 1.15);
    assertThat(found).allSatisfy(nu -> assertFinds(nu, 1, 0.05));
  }

  private static List<SizePoint> clustered(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<SizePoint> points = new ArrayList<>();
    for (int size : new int[] {12, 16, 24, 32}) {
      for (int k = 0; k < 9; k++) {
        double u = 0.32 - 0.095 * k;
        double y = Math.pow(size, 1.75) * (0.95 + 0.62 * Math.tanh(1.85 * (u + 0.125)));
        double error = y * (0.0013 + 0.0005 * k) * size / 12;
        points.add(
            new SizePoint(
                size, 0.44 + u / size, Estimate.of(y + error * random.nextGaussian(), error)));
      }
    }
    return points;
  }

  @Test
  void fixedExponentsThatAreWrongGiveAWarning() {
    Collapse collapse =
        Collapse.of(
            points(5, 7, (size, x) -> size * (1.1 + Math.tanh(0.1 * (x - 6) * size)), 0.01, 1),
            null,
            0.5,
            1.75);
    assertThat(collapse.getNu().getError()).isZero();
    assertThat(collapse.toString()).contains("poor collapse");
  }

  @Test
  void theKosterlitzThoulessFormFindsItsTemperature() {
    DoubleBinaryOperator structure =
        (size, t) ->
            Math.pow(size, 1.75) / Math.pow(1 + size * Math.exp(-0.5 / Math.sqrt(t - 0.15)), 1.75);
    assertFinds(
        Collapse.kosterlitzThouless(points(0.17, 0.3, structure, 0.005, 1), null, null, 1.75)
            .getCritical(),
        0.15,
        0.002);
  }

  @Test
  void crossingsIgnoreTheNoiseWhereCurvesSaturate() {
    Crossings crossings =
        Crossings.of(points(1, 3, (size, x) -> 2 - Math.tanh(0.2 * size * (x - 2.03)), 0.002, 1));
    assertThat(crossings.getAll()).hasSize(3);
    assertFinds(crossings.getAll().get(0).x(), 2.03, 0.02);
    assertFinds(crossings.getCritical(), 2.03, 0.02);
  }

  @Test
  void theStiffnessMeetsTheUniversalJump() {
    assertFinds(
        Crossings.universalJump(points(0.1, 0.3, (size, t) -> 0.4 - t, 0.01, 1)).getCritical(),
        0.4 / (1 + 2 / Math.PI),
        0.002);
  }

  @Test
  void aNoisyStiffnessMeetsTheJumpWithAWarning() {
    Crossings jump =
        Crossings.universalJump(
            List.of(
                new SizePoint(4, 0.1, Estimate.of(0.1, 0.05)),
                new SizePoint(4, 0.5, Estimate.of(0, 0.01))));
    assertFinds(jump.getCritical(), 0.125 / (0.25 + 2 / Math.PI), 0.15);
    assertThat(jump.getWarnings()).singleElement().asString().contains("may be noise");
  }

  /** The crossings of 200 draws of two noisy curves, without those that are refused. */
  private static List<Crossings> draws(int count, DoubleBinaryOperator truth) {
    Random random = new Random(1);
    List<Crossings> found = new ArrayList<>();
    for (int draw = 0; draw < 200; draw++) {
      List<SizePoint> points = new ArrayList<>();
      for (int k = 0; k < 2 * count; k++) {
        double size = k < count ? 8 : 12;
        double x = 1 + 3.5 * (k % count) / (count - 1);
        points.add(
            new SizePoint(
                size,
                x,
                Estimate.of(truth.applyAsDouble(size, x) + 0.003 * random.nextGaussian(), 0.003)));
      }
      try {
        found.add(Crossings.of(points));
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageContaining("no crossing");
      }
    }
    return found;
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 25})
  @Tag("slow")
  void curvesThatOnlyMergeDoNotCross(int count) {
    List<Crossings> found = draws(count, (size, x) -> 2 / 3.0 * (1 - Math.exp(-0.225 * size * x)));
    assertThat(found.size()).isLessThan(count < 10 ? 10 : 20);
    assertThat(found).allSatisfy(crossings -> assertThat(crossings.getWarnings()).isNotEmpty());
  }

  @ParameterizedTest
  @CsvSource({"8, 0.01", "25, 0.006", "8, 0.1"})
  @Tag("slow")
  void theErrorOfACrossingCoversIt(int count, double slope) {
    List<Estimate> found =
        draws(count, (size, x) -> size > 10 ? slope * (x - 2.8) : 0).stream()
            .map(Crossings::getCritical)
            .toList();
    double[] pulls = found.stream().mapToDouble(x -> (x.getMean() - 2.8) / x.getError()).toArray();
    assertThat(found.size()).isGreaterThan(170);
    assertThat(Math.sqrt(Arrays.stream(pulls).map(p -> p * p).average().orElseThrow()))
        .isBetween(0.55, 1.15);
  }

  @Test
  void aCollapseKeepsTheCorrelationsOfItsPointsAndResults() {
    List<SizePoint> plain =
        points(5, 7, (size, x) -> size * (1.1 + Math.tanh(0.1 * (x - 6) * size)), 0.003, 1);
    Estimate shared = Estimate.of(1, 0.1);
    for (double step : new double[] {0, 0.03}) {
      Collapse collapse =
          Collapse.of(
              plain.stream()
                  .map(
                      p ->
                          new SizePoint(
                              p.size(),
                              p.x(),
                              p.y().times(shared).times(p.size() == 12 ? 1 + step : 1)))
                  .toList(),
              null,
              1.0,
              null);
      assertThat(collapse.toString().contains("poor collapse")).isEqualTo(step > 0);
      assertThat(collapse.getGamma().minus(collapse.getExponent()).getError()).isLessThan(1e-12);
      assertFinds(collapse.getCritical(), 6, 0.02);
    }
  }

  /** The pair correlations of U = −4 at a density of 0.7, which saturate on the ordered side. */
  @Test
  void orderedPointsGiveNoKosterlitzThoulessTransition() {
    double[] beta = {3, 4, 5, 6, 8, 10};
    double[][] pairs = {
      {1.69, 2.06, 2.29, 2.44, 2.61, 2.60}, {1.797, 2.52, 3.35, 4.02, 4.73, 4.81}
    };
    for (int power : new int[] {1, -1}) {
      List<SizePoint> points = new ArrayList<>();
      for (int k = 0; k < 2 * beta.length; k++) {
        points.add(
            new SizePoint(
                4 + 2 * (k % 2),
                Math.pow(beta[k / 2], power),
                Estimate.of(pairs[k % 2][k / 2], 0.02)));
      }
      assertThatThrownBy(() -> Collapse.kosterlitzThouless(points, null, null, 1.75))
          .hasMessageContaining("ordered side");
    }
  }
}
