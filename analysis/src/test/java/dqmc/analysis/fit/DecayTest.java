package dqmc.analysis.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dqmc.analysis.Bins;
import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class DecayTest {
  private static final double[] TAU =
      IntStream.rangeClosed(0, 30).mapToDouble(k -> k / 5.0).toArray();

  /** Two states at 1 and 2.5, with a relative noise that grows like a random walk. */
  private static List<Estimate> correlation(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Bins.Builder builder = Bins.builder();
    for (int bin = 0; bin < 128; bin++) {
      double[] sample = new double[TAU.length];
      double walk = 0;
      for (int k = 0; k < TAU.length; k++) {
        walk += 0.05 * random.nextGaussian();
        sample[k] = (Math.exp(-TAU[k]) + Math.exp(-2.5 * TAU[k])) * (1 + walk);
      }
      builder.add(1, sample);
    }
    Bins bins = builder.build();
    return IntStream.range(0, TAU.length).mapToObj(bins::mean).toList();
  }

  @Test
  @Tag("slow")
  void theErrorCoversTheLowerOfTwoStates() {
    List<Estimate> gaps =
        IntStream.range(0, 60)
            .mapToObj(seed -> Decay.of(TAU, correlation(seed)).getValue())
            .toList();
    assertThat(gaps)
        .allMatch(gap -> gap.getError() < 0.05 && Math.abs(gap.getMean() - 1) < 4 * gap.getError());
    assertThat(gaps.stream().filter(gap -> Math.abs(gap.getMean() - 1) < gap.getError()).count())
        .isGreaterThan(33);
  }

  @Test
  void aWindowThatEndsTooEarlyWarnsAndNoiseIsRefused() {
    assertThat(Decay.of(Arrays.copyOf(TAU, 7), correlation(1).subList(0, 7)).toString())
        .contains("upper bound");
    List<Estimate> noise = Arrays.stream(TAU).mapToObj(tau -> Estimate.of(0.1, 0.1)).toList();
    assertThatThrownBy(() -> Decay.of(TAU, noise)).hasMessageContaining("clear of the noise");
  }
}
