package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dqmc.engine.model.Algorithm;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Timing;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class CompanionTest {
  private static Simulation ring(int slices) {
    return new FermionSimulation(
        Models.periodic(3, 1, 4),
        new TimeGrid(1, slices),
        Algorithm.DEFAULT,
        List.of(new Probe(new Occupations(), Timing.EQUAL)));
  }

  private static Chain accompanied(Supplier<Simulation> other) {
    Chain chain = new Chain(ring(10), 8, 1, 0);
    chain.accompany(other, 2, 4);
    return chain;
  }

  @Test
  void itSweepsOnceInAPeriodAndLeavesTheMainChainAlone() {
    Chain alone = new Chain(ring(10), 8, 1, 0);
    Chain chain = accompanied(() -> ring(5));
    alone.run(28);
    chain.run(28);
    ChainResult stored = ChainResult.read(chain.save());
    assertThat(stored.sum(19)).isEqualTo(alone.result().sum(19));
    assertThat(stored.companions().get(0).orElseThrow().sweeps()).isEqualTo(28 / 4);
  }

  @Test
  void oneThatFailsIsLostForGood() {
    Chain chain =
        accompanied(
            () -> {
              throw new IllegalArgumentException("too long a step");
            });
    chain.run(10);
    Chain restored = accompanied(() -> ring(5));
    restored.restore(chain.save());
    restored.run(12);
    assertThat(restored.result().companions().get(0)).isEmpty();
  }
}
