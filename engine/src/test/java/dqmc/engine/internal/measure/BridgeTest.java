package dqmc.engine.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.green.ProductStack;
import dqmc.engine.internal.green.SliceBlocks;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.reweighted.ReweightedSampler;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BridgeTest {
  private static Matrix[] greens(Slices slices) {
    SliceBlocks blocks = new SliceBlocks(slices.count);
    blocks.divide(1);
    return Arrays.stream(ProductStack.of(slices, blocks, slices.square()))
        .map(
            stack -> {
              Matrix green = slices.square();
              stack.rebuild(0);
              stack.equalTime(0, green);
              return green;
            })
        .toArray(Matrix[]::new);
  }

  @ParameterizedTest
  @EnumSource(Algorithm.Channel.class)
  void aFlipAndItsWeightAreThoseOfFreshDeterminants(Algorithm.Channel channel) {
    Setup setup =
        new Setup(
            Models.periodic(6, 1, 3),
            new TimeGrid(1, 5),
            Algorithm.DEFAULT.with(channel),
            List.of(),
            Responses.NONE);
    Path path = new ReweightedSampler(setup, new RandomStream(1, 0).random).path;
    double[] field = path.slices.fields.get(0).values;
    Matrix[] carried = greens(path.slices);
    Bridge bridge = new Bridge(path.slices);
    assertThat(bridge.flip(0, 1, carried)).isTrue();
    for (int spin = 0; spin < carried.length; spin++) {
      bridge.apply(spin, carried[spin]);
    }
    double weight = bridge.weight(carried, new Scalar()).abs();

    field[1] *= -1;
    Matrix[] fresh = greens(path.slices);
    for (int spin = 0; spin < carried.length; spin++) {
      assertThat(carried[spin].distance(fresh[spin])).isLessThan(1e-11);
    }
    path.restart();
    double logWeight = path.logWeight();
    double meanRatio = 0;
    for (int site = 0; site < 3; site++) {
      field[site] *= -1;
      path.restart();
      meanRatio += Math.exp(path.logWeight() - logWeight) / 3;
      field[site] *= -1;
    }
    assertThat(weight).isCloseTo(1 / (0.5 + 0.5 * meanRatio), within(1e-11));
  }
}
