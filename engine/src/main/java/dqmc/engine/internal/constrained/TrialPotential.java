package dqmc.engine.internal.constrained;

import dqmc.engine.internal.hopping.HartreeFock;
import dqmc.engine.internal.hopping.MeanField;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.measure.Setup;
import dqmc.engine.internal.measure.SiteDensities;
import dqmc.engine.model.Algorithm;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The diagonal part of the mean-field Hamiltonian that stands for the slices still to be grown. */
final class TrialPotential {
  /** A pattern of densities counts as far as it stands out of this many times its noise. */
  private static final double SIGNIFICANCE = 3;

  private final FermionModel model;

  private final double beta;
  private final OptionalDouble filling;
  private final double density;
  private final double mu;

  /** What the mean field adds to the levels of the Hartree paramagnet, by spin and site. */
  final double[][] shifts;

  TrialPotential(Setup setup, OptionalDouble filling, UniformRandomProvider random) {
    this.filling = filling;
    model = setup.sampled;
    beta = setup.time.beta();
    density = filling.orElseGet(() -> MeanField.density(model, beta));
    mu = MeanField.chemicalPotential(model, beta, density);
    shifts = new double[2][model.sites()];
    Algorithm.Guidance guidance = setup.algorithm.guidance();
    if (guidance.trial() == Algorithm.Trial.HARTREE_FOCK) {
      double[] electrons = IntStream.range(0, 2).mapToDouble(this::hartreeElectrons).toArray();
      HartreeFock field =
          new HartreeFock(
              model,
              guidance.effectiveU().orElse(HartreeFock.coupling(model)),
              electrons,
              1 / beta);
      adopt(field, field.lowest(random));
    }
  }

  private double hartreeElectrons(int spin) {
    return Arrays.stream(MeanField.levels(model, spin, density).values)
        .map(level -> 1 / (1 + Math.exp(beta * (level - mu))))
        .sum();
  }

  /** The exponent of a trial slice over Δτ, beside the part of V that no field holds at this μ. */
  double exponent(int spin, int site, double sampledMu) {
    return mu - sampledMu + (1 - density) * model.potential().onSite(site) / 2 - shifts[spin][site];
  }

  /** Takes the mean field of the densities that the paths have. */
  void fit(SiteDensities measured) {
    double[] electrons = measured.electrons();
    double total = electrons[0] + electrons[1];
    double wanted = filling.isPresent() ? density * model.sites() : total;
    for (int spin = 0; spin < 2; spin++) {
      electrons[spin] =
          Math.max(
              0,
              Math.min(
                  model.sites(), wanted * (model.hasSpinMirror() ? 0.5 : electrons[spin] / total)));
    }
    List<Matrix> uniform = new HartreeFock(model, 0, electrons, 1 / beta).uniform();
    List<Matrix> walked = measured.within(uniform);
    double share =
        Math.max(
            0,
            1
                - SIGNIFICANCE
                    * measured.noise
                    / (HartreeFock.misfit(walked, uniform) + Double.MIN_NORMAL));
    for (int spin = 0; spin < 2; spin++) {
      walked.get(spin).scale(share);
      walked.get(spin).addScaled(1 - share, uniform.get(spin));
    }
    adopt(HartreeFock.fitted(model, walked, electrons, 1 / beta), walked);
  }

  private void adopt(HartreeFock field, List<Matrix> state) {
    for (int spin = 0; spin < 2; spin++) {
      double[] potential = field.potential(state, spin);
      for (int site = 0; site < potential.length; site++) {
        int mode = model.layout().mode(spin, site);
        shifts[spin][site] =
            potential[site]
                - (model.potential().hartreeLevel(mode, density)
                    + model.hamiltonian().splitting(mode)
                    - mu);
      }
    }
  }
}
