package dqmc.engine.internal.sectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.Models;
import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.path.Path;
import dqmc.engine.internal.reweighted.ReweightedSampler;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SectorHoldTest {
  /**
   * Without fields, the dimer has the levels ∓1, and the share of each number of electrons is
   * known.
   */
  @Test
  void aShiftOfMuReachesTheTargetAndItsReleaseGivesTheShareOfThatSector() {
    Setup setup =
        new Setup(
            Models.hubbard(0, 0.4, Boundary.OPEN, 2),
            new TimeGrid(20, 100),
            Algorithm.DEFAULT,
            List.of(),
            Responses.NONE);
    Path path = new ReweightedSampler(setup, new RandomStream(1, 0).random).path;
    SectorHold hold = new SectorHold(path, 20);
    Arrays.fill(hold.targets, 2);
    hold.relax();
    assertThat(path.electrons(0)).isCloseTo(2, within(0.2));
    assertThat(hold.release()).isCloseTo(2 * -20 * 0.6, within(0.5));
    assertThat(path.electrons(0)).isCloseTo(1, within(1e-4));
  }
}
