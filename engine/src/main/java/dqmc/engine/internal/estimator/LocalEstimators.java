package dqmc.engine.internal.estimator;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.term.Hop;
import dqmc.engine.internal.term.KineticTerm;
import dqmc.engine.internal.term.Oscillators;
import dqmc.engine.internal.term.Polynomial;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.BondEnergies;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Of single sites and bonds. */
final class LocalEstimators {
  private LocalEstimators() {}

  static Estimator occupations(FermionModel model) {
    int sites = model.sites();
    double half = model.flavors() / 2.0;
    Scalar pair = new Scalar();
    Scalar n = new Scalar();
    return (c, out) -> {
      Matrix all = c.later.occupation;
      for (int i = 0; i < sites; i++) {
        all.get(i, 0, pair).multiply(all.get(i, 1, n)).multiply(half * (2 * half - 1));
        if (c.mixesSpins) {
          pair.add(all.get(i, 2, n).multiply(-all.get(i, 3), -all.getImaginary(i, 3)));
        }
        Estimators.add(out, i, 3 * sites, all.get(i, 0, n).multiply(half));
        Estimators.add(out, sites + i, 3 * sites, all.get(i, 1, n).multiply(half));
        Estimators.add(out, 2 * sites + i, 3 * sites, pair);
      }
    };
  }

  static Estimator bondEnergies(FermionModel model) {
    KineticTerm kinetic = model.kinetic();
    int links = kinetic.links().size();
    List<List<Hop>> hops = Stream.<List<Hop>>generate(ArrayList::new).limit(links).toList();
    IntStream.range(0, kinetic.bonds().size())
        .forEach(b -> hops.get(kinetic.bonds().get(b).link()).addAll(kinetic.hops(b)));
    List<Polynomial> operators = hops.stream().map(Polynomial::of).toList();
    OneBodySum[] sums =
        operators.stream().map(k -> new OneBodySum(k, model.layout())).toArray(OneBodySum[]::new);
    double[] traces = operators.stream().mapToDouble(Polynomial::trace).toArray();
    List<Oscillators.Coupling> couplings = model.hamiltonian().modulations;
    OneBodySum[] modulated = PhononEstimators.sums(couplings, model);
    double g = model.hamiltonian().oscillators.map(all -> all.vibration.g()).orElse(0.0);
    int size = new BondEnergies().size(model);
    double share = 1.0 / model.sites();
    return (c, out) -> {
      for (int link = 0; link < links; link++) {
        Estimators.add(
            out, link, size, sums[link].evaluate(c).add(traces[link] / 2, 0).multiply(share));
      }
      for (int k = 0; k < modulated.length; k++) {
        int link = kinetic.bonds().get(couplings.get(k).bond()).link();
        double factor = share * g * c.displacement(false, couplings.get(k));
        Estimators.add(out, links + link, size, modulated[k].evaluate(c).multiply(factor));
      }
    };
  }
}
