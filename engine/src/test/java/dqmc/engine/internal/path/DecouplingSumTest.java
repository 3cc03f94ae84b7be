package dqmc.engine.internal.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sums over all fields of one slice, against the trace of the interaction that they stand for. */
class DecouplingSumTest {
  private static final double DTAU = 0.3;

  /** Σ_s W(s), up to a factor that does not depend on μ. */
  private static double sum(FermionModel model, Algorithm algorithm) {
    Setup setup = new Setup(model, new TimeGrid(DTAU, 1), algorithm, List.of(), Responses.NONE);
    Path path =
        new Path(
            Path.randomSlices(setup, setup.decoupling(), setup.time, new RandomStream(1, 0).random),
            algorithm,
            0);
    double sum = 0;
    for (int s = -1; s <= 1; s += 2) {
      path.slices.fields.get(0).values[0] = s;
      path.restart();
      Scalar phase = new Scalar().set(1, 0);
      for (ProductStack stack :
          ProductStack.of(path.slices, path.monitor.blocks, path.slices.square())) {
        stack.rebuild(0);
        stack.equalTime(0, path.slices.square()).turn(phase);
      }
      path.slices.completePhase(phase);
      sum += phase.re * Math.exp(path.logWeight());
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({"5, SPIN", "5, CHARGE", "-5, SPIN", "-5, CHARGE"})
  void theFieldOfUGivesTheAtomInEitherChannel(double u, Algorithm.Channel channel) {
    DoubleUnaryOperator ratio =
        mu ->
            sum(Models.periodic(u, mu, 1).withZeeman(0.4), Algorithm.DEFAULT.with(channel))
                / (1
                    + 2 * Math.exp(DTAU * mu) * Math.cosh(DTAU * 0.4)
                    + Math.exp(DTAU * (2 * mu - u)));
    assertThat(ratio.applyAsDouble(1.3)).isCloseTo(ratio.applyAsDouble(-0.9), within(1e-12));
  }
}
