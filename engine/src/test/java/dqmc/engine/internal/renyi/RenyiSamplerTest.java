package dqmc.engine.internal.renyi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RenyiSamplerTest {
  /** Free replicas have no noise, so their overlap is the purity Π (p² + (1 − p)²) itself. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOverlapOfFreeReplicasIsTheirPurity(boolean isGroundState) {
    FermionModel dimer = Models.hubbard(0, 0.7, Boundary.OPEN, 2);
    Setup setup =
        new Setup(
            isGroundState ? dimer.inGroundState(2) : dimer,
            new TimeGrid(2, 10),
            Algorithm.DEFAULT,
            List.of(),
            Responses.NONE);
    double[] sample = new double[RenyiSampler.WIDTH];
    new RenyiSampler(setup, new int[] {0}, 0, 2, new RandomStream(1, 0).random).sweep(sample);
    double p =
        isGroundState
            ? 0.5
            : DoubleStream.of(-1.7, 0.3).map(level -> 0.5 / (1 + Math.exp(2 * level))).sum();
    double purity = Math.pow(p * p + (1 - p) * (1 - p), 2);
    assertThat(Math.pow(sample[RenyiSampler.SIGNED_ABOVE] / sample[RenyiSampler.SIGNED_BELOW], 2))
        .isCloseTo(purity, within(isGroundState ? 1e-6 : 1e-12));
  }
}
