package dqmc.engine.internal.sectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.Chain;
import dqmc.engine.ChainResult;
import dqmc.engine.FermionSimulation;
import dqmc.engine.Models;
import dqmc.engine.internal.chain.Excursion;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Timing;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An attractive atom is empty or holds a pair, and local moves never change which. */
class ScoutTest {
  @ParameterizedTest
  @CsvSource({"0.3, 0", "0.3, 1", "0.3, 2", "-0.3, 0", "-0.3, 1", "-0.3, 2"})
  void findsTheLowerSectorAndTheEnergyOfTheOther(double shift, int index) {
    Probe occupations = new Probe(new Occupations(), Timing.EQUAL);
    FermionSimulation atom =
        new FermionSimulation(
            Models.periodic(-12, -6 + shift, 1),
            new TimeGrid(8, 40),
            Algorithm.DEFAULT.withGlobalMoves(0),
            List.of(occupations));
    ChainResult result = new Chain(atom, 400, 1, index).run(1);
    double[] sample = result.sum(0);
    assertThat(sample[atom.column(occupations)] / sample[FermionSimulation.WEIGHT])
        .isCloseTo(shift > 0 ? 1 : 0, within(1e-6));

    // A pair lowers βH by 2β times the shift. The weight allows for a multiplicity of 2N.
    List<Excursion> held =
        result.excursions().stream().filter(e -> Double.isInfinite(e.lifetime())).toList();
    assertThat(held)
        .isNotEmpty()
        .allSatisfy(
            e ->
                assertThat(e.logWeight() - Math.log(2))
                    .isCloseTo(8 * shift * e.chargeStep(), within(1e-6)));
  }
}
