package dqmc.analysis.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.analysis.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RelaxationTest {
  @ParameterizedTest
  @ValueSource(doubles = {1, 2, 6})
  void quietDataGiveWhatIsLeftOfAnyDecay(double rate) {
    Estimate left =
        Relaxation.remainder(
            Estimate.of(5 + Math.exp(-rate), 1e-7),
            Estimate.of(5 + Math.exp(-rate * Relaxation.SHORTER), 1e-7),
            Estimate.of(5 + Math.exp(-rate * Relaxation.LONGER), 1e-7));
    assertThat(left.getMean()).isCloseTo(Math.exp(-rate), within(1.1 * left.getError()));
    assertThat(left.getError()).isLessThan(0.2 * left.getMean());
  }

  @Test
  void aNoisyLongerProjectionLeavesTheGuessFromTheShorter() {
    Estimate value = Estimate.of(1, 0.01);
    Estimate shorter = Estimate.of(2, 0.01);
    assertThat(Relaxation.remainder(value, shorter, Estimate.of(1.5, 30)).getMean())
        .isCloseTo(Relaxation.remainder(value, shorter).getMean(), within(1e-3));
  }

  @Test
  void aValueThatNeverMovesHasNothingLeft() {
    Estimate one = Estimate.exact(1);
    assertThat(Relaxation.remainder(one, one, one).getMean()).isZero();
  }
}
