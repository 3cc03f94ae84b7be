package dqmc.analysis.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dqmc.analysis.Bins;
import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaxEntTest {
  private static double twoPeaks(double omega) {
    return (0.4 * Math.exp(-Math.pow((omega + 2) / 0.5, 2) / 2)
            + 0.6 * Math.exp(-Math.pow((omega - 1.5) / 0.5, 2) / 2))
        / (0.5 * Math.sqrt(2 * Math.PI));
  }

  /**
   * The noise of a bin is correlated along τ, as that of a simulation is. At β = 200, βω reaches
   * 1600.
   */
  @ParameterizedTest
  @CsvSource({"10, 60", "200, 1000"})
  void recoversTwoPeaksFromNoisyBins(double beta, int slices) {
    double[] tau = IntStream.rangeClosed(0, slices).mapToDouble(l -> beta * l / slices).toArray();
    double[] exact =
        Arrays.stream(tau)
            .map(
                t ->
                    IntStream.rangeClosed(-800, 800)
                        .mapToDouble(
                            k -> 0.01 * twoPeaks(0.01 * k) * MaxEnt.kernel(t, 0.01 * k, beta))
                        .sum())
            .toArray();
    Random random = new Random(1);
    Bins.Builder builder = Bins.builder();
    for (int bin = 0; bin < 256; bin++) {
      double[] noise =
          DoubleStream.iterate(random.nextGaussian(), x -> 0.8 * x + 0.6 * random.nextGaussian())
              .limit(tau.length)
              .toArray();
      builder.add(
          1,
          IntStream.range(0, tau.length).mapToDouble(l -> exact[l] + 0.002 * noise[l]).toArray());
    }
    Bins bins = builder.build();
    Spectrum spectrum =
        MaxEnt.of(tau, IntStream.range(0, tau.length).mapToObj(bins::mean).toList(), beta, 8, 321);
    assertThat(spectrum.getPeaks()).hasSize(2);
    assertThat(spectrum.getPeaks().get(0)).isCloseTo(-2, within(0.2));
    assertThat(spectrum.getPeaks().get(1)).isCloseTo(1.5, within(0.2));
    assertThat(spectrum.weight(-8, 0)).isCloseTo(0.4, within(0.01));
    assertThat(spectrum.weight(0, 8)).isCloseTo(0.6, within(0.01));
    assertThat(spectrum.getWarnings()).isEmpty();
  }

  @Test
  void aGridThatIsTooNarrowGivesAWarning() {
    double[] tau = IntStream.rangeClosed(0, 20).mapToDouble(l -> 0.2 * l).toArray();
    List<Estimate> green =
        Arrays.stream(tau).mapToObj(t -> Estimate.of(MaxEnt.kernel(t, 3, 4), 1e-4)).toList();
    assertThat(MaxEnt.of(tau, green, 4, 2, 100).toString()).contains("raise omegaMax");
    assertThat(MaxEnt.of(tau, green, 4, 6, 241).getPeaks())
        .singleElement()
        .satisfies(peak -> assertThat(peak).isCloseTo(3, within(0.06)));
  }

  private static Spectrum continued(
      double[] tau, DoubleUnaryOperator green, double error, double beta) {
    return MaxEnt.of(
        tau,
        Arrays.stream(tau).mapToObj(t -> Estimate.of(green.applyAsDouble(t), error)).toList(),
        beta,
        6,
        301);
  }

  @Test
  void aBetaBeyondThatOfTheDataGivesAWarning() {
    double[] tau = IntStream.rangeClosed(0, 20).mapToDouble(l -> 0.5 * l).toArray();
    DoubleUnaryOperator green = t -> (MaxEnt.kernel(t, 2, 10) + MaxEnt.kernel(t, -2, 10)) / 2;
    assertThat(continued(tau, green, 1e-3, 12).toString()).contains("check beta");
    assertThatThrownBy(() -> continued(tau, green, 1e-3, 8))
        .hasMessageContaining("from 0.0 to 10.0");
    for (int count : new int[] {21, 20}) {
      Spectrum right = continued(Arrays.copyOf(tau, count), green, 1e-3, 10);
      assertThat(right.getPeaks())
          .hasSize(2)
          .allSatisfy(peak -> assertThat(Math.abs(peak)).isCloseTo(2, within(0.15)));
      assertThat(right.getWarnings()).isEmpty();
    }
  }

  @Test
  void timesMayBeRounded() {
    double beta = 20.0 / 3;
    double[] tau =
        IntStream.rangeClosed(0, 10).mapToDouble(l -> Math.rint(1e5 * beta * l) / 1e6).toArray();
    assertThat(continued(tau, t -> MaxEnt.kernel(t, 1, beta), 1e-3, beta).getPeaks())
        .singleElement()
        .satisfies(peak -> assertThat(peak).isCloseTo(1, within(0.05)));
  }

  @ParameterizedTest
  @CsvSource({"10, 1e-3", "10, 1e-5", "20, 1e-4", "40, 1e-6"})
  @Tag("slow")
  void aSemicircleIsOneBand(double beta, double error) {
    double[] tau = IntStream.rangeClosed(0, 100).mapToDouble(l -> beta * l / 100).toArray();
    DoubleUnaryOperator green =
        t ->
            IntStream.range(1, 400)
                .mapToDouble(k -> Math.PI * k / 400)
                .map(
                    angle ->
                        Math.pow(Math.sin(angle), 2)
                            / 200
                            * MaxEnt.kernel(t, 2 * Math.cos(angle), beta))
                .sum();
    assertThat(continued(tau, green, error, beta).getPeaks())
        .singleElement()
        .satisfies(peak -> assertThat(peak).isCloseTo(0, within(0.1)));
  }

  @Test
  void aFunctionOfBothSignsIsRefused() {
    double[] tau = IntStream.rangeClosed(0, 20).mapToDouble(l -> 0.2 * l).toArray();
    assertThatThrownBy(
            () ->
                continued(tau, t -> MaxEnt.kernel(t, 1, 4) - MaxEnt.kernel(t, -2, 4) / 2, 1e-4, 4))
        .hasMessageContaining("both signs");
  }

  @Test
  void mergedMaximaGiveThePlaceOfTheHigherOne() {
    double[] omega = {-2, -1, 0, 1, 2, 3};
    Spectrum.Quality quality =
        new Spectrum.Quality(Continuation.Method.MAXIMUM_ENTROPY, 0, 0, 0, List.of(), List.of());
    assertThat(
            new Spectrum(
                    "A",
                    omega,
                    new double[] {0, 1, 0.7, 0.8, 0.9, 0},
                    quality,
                    Variants.NONE,
                    Variants.NONE)
                .getPeaks())
        .containsExactly(-1.0);
    assertThat(
            new Spectrum(
                    "A",
                    omega,
                    new double[] {0, 1, 0.7, 0.7, 1, 0},
                    quality,
                    Variants.NONE,
                    Variants.NONE)
                .getPeaks())
        .containsExactly(-1.0, 2.0);
  }

  @Test
  void noiseHasNoSpectrum() {
    List<Estimate> noise =
        DoubleStream.of(0.1, -0.2, 0.05, -0.1, 0.02).mapToObj(g -> Estimate.of(g, 0.2)).toList();
    assertThatThrownBy(() -> MaxEnt.of(new double[] {0, 0.25, 0.5, 0.75, 1}, noise, 1, 4, 101))
        .hasMessageContaining("does not stand above its noise");
  }

  @Test
  void theSpreadCoversTheOtherMethodAndAnotherDefaultModel() {
    double[] tau = IntStream.rangeClosed(0, 10).mapToDouble(l -> 0.1 * l).toArray();
    List<Estimate> green =
        Arrays.stream(tau).mapToObj(t -> Estimate.of(MaxEnt.kernel(t, 0, 1), 0.1)).toList();
    Spectrum vague =
        new Continuation(6, 61, Continuation.Method.MAXIMUM_ENTROPY, w -> 1)
            .fermionic(tau, green, 1);
    Spectrum sampled =
        new Continuation(6, 61, Continuation.Method.STOCHASTIC, w -> 1).fermionic(tau, green, 1);
    Spectrum narrow =
        new Continuation(6, 61, Continuation.Method.MAXIMUM_ENTROPY, w -> Math.exp(-w * w / 9))
            .fermionic(tau, green, 1);
    for (Spectrum other : List.of(sampled, narrow)) {
      assertThat(Math.abs(other.getValues()[30] - vague.getValues()[30]))
          .isPositive()
          .isLessThanOrEqualTo(vague.getSpread()[30] + 1e-12);
    }
  }
}
