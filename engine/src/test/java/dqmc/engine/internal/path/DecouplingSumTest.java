package dqmc.engine.internal.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Holstein;
import dqmc.engine.model.Hubbard;
import dqmc.engine.model.TimeGrid;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sums over all fields of one slice, against the trace of the interaction that they stand for. */
class DecouplingSumTest {
  private static final double DTAU = 0.3;

  private static final double[] SIGNS = {-1, 1};

  /** The trapezoid rule is exact to rounding for a Gaussian. */
  private static final double[] LINE =
      IntStream.rangeClosed(-100, 100).mapToDouble(k -> k / 4.0).toArray();

  /** Σ W over these values of each field, up to a factor that does not depend on μ. */
  private static double sum(FermionModel model, Algorithm algorithm, double[]... values) {
    Setup setup = new Setup(model, new TimeGrid(DTAU, 1), algorithm, List.of(), Responses.NONE);
    Slices slices =
        Path.randomSlices(setup, setup.decoupling(), setup.time, new RandomStream(1, 0).random);
    assertThat(slices.fields).hasSize(values.length);
    return sum(new Path(slices, algorithm, 0), values, 0, 0);
  }

  private static double sum(Path path, double[][] values, int field, int index) {
    if (field == values.length) {
      return weight(path);
    }
    double[] own = path.slices.fields.get(field).values;
    double sum = 0;
    for (double value : values[field]) {
      own[index] = value;
      sum +=
          index + 1 < own.length
              ? sum(path, values, field, index + 1)
              : sum(path, values, field + 1, 0);
    }
    return sum;
  }

  private static double weight(Path path) {
    path.restart();
    Scalar phase = new Scalar().set(1, 0);
    for (ProductStack stack :
        ProductStack.of(path.slices, path.monitor.blocks, path.slices.square())) {
      stack.rebuild(0);
      stack.equalTime(0, path.slices.square()).turn(phase);
    }
    path.slices.completePhase(phase);
    return phase.re * Math.exp(path.logWeight());
  }

  private static void assertConstant(DoubleUnaryOperator ratio) {
    assertThat(ratio.applyAsDouble(1.3) / ratio.applyAsDouble(-0.9)).isCloseTo(1, within(1e-11));
  }

  /** Tr e^{−Δτ(E − μN)} of two sites, where E depends on their charges. */
  private static double trace(double mu, IntBinaryOperator twiceEnergy) {
    double sum = 0;
    for (int state = 0; state < 16; state++) {
      int a = Integer.bitCount(state & 3);
      int b = Integer.bitCount(state & 12);
      sum += Math.exp(DTAU * (mu * (a + b) - twiceEnergy.applyAsInt(a, b) / 2.0));
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({"5, SPIN", "5, CHARGE", "-5, SPIN", "-5, CHARGE"})
  void theFieldsOfUGiveTheAtomInEitherChannel(double u, Algorithm.Channel channel) {
    Algorithm discrete = Algorithm.DEFAULT.with(channel);
    Algorithm gaussian = discrete.with(Algorithm.AuxiliaryField.GAUSSIAN);
    DoubleUnaryOperator atom =
        mu -> 1 + 2 * Math.exp(DTAU * mu) * Math.cosh(DTAU * 0.4) + Math.exp(DTAU * (2 * mu - u));
    assertConstant(
        mu ->
            sum(Models.periodic(u, mu, 1).withZeeman(0.4), discrete, SIGNS)
                / atom.applyAsDouble(mu));
    assertConstant(
        mu ->
            sum(Models.periodic(u, mu, 1).withZeeman(0.4), gaussian, LINE)
                / atom.applyAsDouble(mu));
  }

  @ParameterizedTest
  @CsvSource({"3, false", "-3, false", "-3, true"})
  void theSquareOfVGivesTwoAtoms(int v, boolean isImaginary) {
    FermionModel pair =
        FermionModel.of(Lattice.hypercubic(Boundary.OPEN, 2), new Hubbard(List.of(4.0, 4.0), v))
            .withHopping(0, 0);
    IntBinaryOperator twiceEnergy = (a, b) -> 8 * (a / 2 + b / 2) + 2 * v * (a - 1) * (b - 1);
    Algorithm algorithm = Algorithm.DEFAULT.withImaginaryBonds(isImaginary);
    assertConstant(
        mu ->
            sum(pair.withMu(mu), algorithm, SIGNS, new double[] {-1, 0, 1})
                / trace(mu, twiceEnergy));
  }

  /** On one slice X has the variance coth(βω/2), which binds a pair by Δτ g² times that. */
  @Test
  void thePhononOfASiteBindsAPair() {
    FermionModel site = FermionModel.of(Lattice.hypercubic(Boundary.OPEN, 1), new Holstein(0.8, 2));
    double gain = Math.exp(Math.pow(DTAU * 0.8, 2) / Math.tanh(DTAU) / 2);
    assertConstant(
        mu ->
            sum(site.withMu(mu), Algorithm.DEFAULT, LINE)
                / (gain * (1 + Math.exp(2 * DTAU * mu)) + 2 * Math.exp(DTAU * mu)));
  }
}
