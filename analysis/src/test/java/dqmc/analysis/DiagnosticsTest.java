package dqmc.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiagnosticsTest {
  /** Four chains of 60 bins; {@code extra} adds to a bin by its chain and its position. */
  private static Set<Diagnostics.Problem> problems(
      double rho, long seed, DoubleBinaryOperator extra) {
    Bins.Builder builder = Bins.builder();
    for (int chain = 0; chain < 4; chain++) {
      builder.nextChain();
      double[] series = BinningTest.autoregressive(rho, 60, 1_000_003 * (4 * seed + chain));
      for (int bin = 0; bin < series.length; bin++) {
        builder.add(1, series[bin] + extra.applyAsDouble(chain, bin));
      }
    }
    return Diagnostics.of(builder.build().mean(0));
  }

  @Test
  void soundDataRarelyRaiseAnAlarm() {
    assertThat(
            IntStream.range(0, 1000)
                .filter(seed -> !problems(0.1, seed, (chain, bin) -> 0).isEmpty())
                .count())
        .isLessThan(8);
  }

  @Test
  void eachFaultIsNamed() {
    assertThat(problems(0.85, 1, (chain, bin) -> 0)).contains(Diagnostics.Problem.CORRELATED);
    assertThat(problems(0, 1, (chain, bin) -> 3 * Math.exp(-bin / 5)))
        .contains(Diagnostics.Problem.DRIFT);
    assertThat(problems(0, 1, (chain, bin) -> chain == 2 ? 1.2 : 0))
        .contains(Diagnostics.Problem.CHAINS_DISAGREE);
    assertThat(problems(0, 1, (chain, bin) -> chain == 1 && bin == 30 ? 35 : 0))
        .containsExactly(Diagnostics.Problem.HEAVY_TAILS);
    assertThat(problems(0, 1, (chain, bin) -> chain == 1 && bin == 30 ? 15 : 0)).isEmpty();
    assertThat(Diagnostics.of(Bins.builder().add(1, 1).add(1, 2).build().mean(0)))
        .containsExactly(Diagnostics.Problem.FEW_BINS);
    assertThat(Diagnostics.isCompatibleWithZero(Estimate.of(0.02, 0.01))).isTrue();
  }

  @Test
  void aShortWarmupShowsAmongManyChains() {
    Random random = new Random(1);
    for (double start : new double[] {0, 0.5}) {
      Bins.Builder builder = Bins.builder();
      for (int chain = 0; chain < 1000; chain++) {
        builder.nextChain().add(1, start + random.nextGaussian()).add(1, random.nextGaussian());
      }
      assertThat(Diagnostics.of(builder.build().mean(0)).contains(Diagnostics.Problem.DRIFT))
          .isEqualTo(start > 0);
    }
  }

  @Test
  void oneSlowEntryOfATableIsFound() {
    for (double offset : new double[] {0, 1.5}) {
      Random random = new Random(1);
      Bins.Builder builder = Bins.builder();
      for (int bin = 0; bin < 240; bin++) {
        double[] row = DoubleStream.generate(random::nextGaussian).limit(64).toArray();
        row[7] += bin < 60 ? offset : 0;
        (bin % 60 == 0 ? builder.nextChain() : builder).add(1, row);
      }
      assertThat(
              Diagnostics.ofAll(IntStream.range(0, 64).mapToObj(builder.build()::mean).toList())
                  .contains(Diagnostics.Problem.CHAINS_DISAGREE))
          .isEqualTo(offset > 0);
    }
  }
}
