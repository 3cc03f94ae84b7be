package dqmc.engine.internal.sectors;

import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.measure.EqualTimeMeter;
import dqmc.engine.internal.measure.Responses;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import dqmc.engine.model.Operator;
import dqmc.engine.model.TermOperators;
import dqmc.engine.observable.AddedTerms;
import dqmc.engine.observable.BondEnergies;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.OperatorProduct;
import dqmc.engine.observable.Phonons;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Quantity;
import dqmc.engine.observable.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Measures β⟨H⟩, with its terms in μ and h and up to a constant, during a warm-up. */
final class GrandEnergy {
  /** The length of an array of sums: of 1, w, x, w², wx and x², for the weight w and x = wβH. */
  static final int SUMS = 6;

  /** A rough energy will do. */
  private static final int SPACING = 10;

  /** Successive sweeps are correlated. */
  private static final double VARIANCE_FACTOR = 1.5;

  final EqualTimeMeter meter;
  private final double[] sample;
  private final double[] coefficients;

  GrandEnergy(Setup base, Slices slices) {
    FermionModel model = base.model;
    int sites = model.sites();
    List<Term> interaction =
        model.potential().terms().stream()
            .filter(term -> !(term instanceof Term.Level || term instanceof Term.Vibration))
            .toList();
    List<Quantity> quantities =
        new ArrayList<>(
            List.of(
                new Occupations(),
                new BondEnergies(),
                new OperatorProduct(
                    TermOperators.sum(interaction, model.flavors()), Operator.ONE, false),
                new AddedTerms()));
    model.hamiltonian().oscillators.ifPresent(phonons -> quantities.add(new Phonons()));
    List<Probe> probes = quantities.stream().map(q -> new Probe(q, Timing.EQUAL)).toList();
    Algorithm sparse = base.algorithm.withMeasurementSpacing(SPACING);
    Setup setup = new Setup(model, base.time, sparse, probes, Responses.NONE);
    meter = new EqualTimeMeter(setup, slices);
    sample = new double[setup.width()];
    coefficients = new double[sample.length];
    int[] first = setup.probes().stream().mapToInt(setup::column).toArray();
    for (int i = 0; i < sites; i++) {
      coefficients[first[0] + i] = model.potential().level(i) - model.mu() - model.zeeman();
      coefficients[first[0] + sites + i] = model.potential().level(i) - model.mu() + model.zeeman();
    }
    Arrays.fill(coefficients, first[1], first[1] + model.kinetic().links().size(), sites);
    coefficients[first[2]] = 1;
    coefficients[first[3]] = 1;
    model
        .hamiltonian()
        .oscillators
        .map(Phonons::energyWeights)
        .ifPresent(weights -> System.arraycopy(weights, 0, coefficients, first[4], weights.length));
    Arrays.setAll(coefficients, column -> base.time.beta() * coefficients[column]);
  }

  /** Adds what the meter has measured in the last sweep to an array of sums. */
  void addTo(double[] sums) {
    meter.drainInto(sample);
    double w = sample[Setup.WEIGHT];
    double x = 0;
    for (int column = 0; column < sample.length; column++) {
      x += coefficients[column] * sample[column];
    }
    double[] terms = {1, w, x, w * w, w * x, x * x};
    Arrays.setAll(sums, k -> sums[k] + terms[k]);
  }

  static double mean(double[] sums) {
    return sums[2] / sums[1];
  }

  /** The variance of the {@link #mean}. */
  static double variance(double[] sums) {
    double mean = mean(sums);
    double squares = Math.max(0, sums[5] - 2 * mean * sums[4] + mean * mean * sums[3]);
    return VARIANCE_FACTOR * squares / (sums[1] * sums[1]) * sums[0] / (sums[0] - 1);
  }
}
