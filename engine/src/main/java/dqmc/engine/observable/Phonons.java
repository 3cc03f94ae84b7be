package dqmc.engine.observable;

import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.term.Oscillators;
import dqmc.engine.internal.term.Term;
import dqmc.engine.model.FermionModel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For X = a + a†: ⟨X⟩ of every oscillator, then ⟨X²⟩, then ⟨X F⟩, where the coupling is g X F; for
 * Holstein phonons F = n − 1. With a dispersion or a quartic term, ⟨X⁴⟩ and Σ ⟨(X − X′)²⟩ follow,
 * the latter with each pair of neighbors once.
 */
public record Phonons() implements Quantity {
  @Override
  public int size(FermionModel model) {
    return model
        .hamiltonian()
        .oscillators
        .map(phonons -> (phonons.vibration.isExtended() ? 5 : 3) * phonons.count())
        .orElse(3 * model.sites());
  }

  /** Internal. */
  public static Oscillators of(FermionModel model) {
    return model
        .hamiltonian()
        .oscillators
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "a model without phonons does not support phonon observables"));
  }

  /**
   * Internal: the weights of the values in Σ ω (a†a + ½). By the virial theorem, the kinetic energy
   * is half of Σ X ∂V/∂X.
   */
  public static double[] oscillatorWeights(Oscillators phonons) {
    return weights(phonons, 0);
  }

  /** Internal: the same with the coupling, the dispersion and the quartic term. */
  public static double[] energyWeights(Oscillators phonons) {
    return weights(phonons, 1);
  }

  private static double[] weights(Oscillators phonons, int rest) {
    Term.Vibration v = phonons.vibration;
    double[] blocks = {
      0, v.omega() / 2, (0.5 + rest) * v.g(), (2 + rest) * v.quartic(), (1 + rest) * v.dispersion()
    };
    return IntStream.range(0, (v.isExtended() ? 5 : 3) * phonons.count())
        .mapToDouble(k -> blocks[k / phonons.count()])
        .toArray();
  }

  @Override
  public List<Part> definition(FermionModel model) {
    throw new IllegalArgumentException("phonons are no fermion operators");
  }

  @Override
  public boolean isComplex(FermionModel model) {
    return false;
  }
}
