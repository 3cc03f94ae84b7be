package dqmc.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Timing;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FillingTunerTest {
  /** A Mott plateau, a poor sign, a low density, and a steep n(μ). */
  @ParameterizedTest
  @CsvSource({"8, 6, 1.0", "8, 4, 0.8", "4, 5, 0.1", "-4, 4, 0.7", "0, 9, 0.6"})
  @Tag("slow")
  @Tag("lengthy")
  void theTunedMuHasTheDensityInTheExactSolution(double u, double beta, double density) {
    FermionModel model = Models.periodic(u, 0, 5).withHopping(1, -0.2);
    TimeGrid time = TimeGrid.withStep(beta, 0.1);
    FermionSimulation simulation = new FermionSimulation(model, time, Algorithm.DEFAULT, List.of());
    double[] reached = new double[12];
    for (int chain = 0; chain < reached.length; chain++) {
      FillingTuner tuner = new FillingTuner(simulation, density, 3000, 1, chain);
      while (tuner.sweeps() < 3000) {
        tuner.sweep();
      }
      ExactSolution exact =
          ExactSolution.withSplit(model.withMu(tuner.mu()), time, Algorithm.Kinetic.EXACT);
      reached[chain] = 2 * exact.values(new Probe(new Occupations(), Timing.EQUAL))[0];
    }
    double error = Math.sqrt(StatUtils.variance(reached) / reached.length);
    assertThat(error).isLessThan(0.01);
    // On a plateau the floor on the slope makes μ creep, so a tiny miss outlasts the noise.
    assertThat(StatUtils.mean(reached)).isCloseTo(density, within(4 * error + 1e-5));
  }
}
