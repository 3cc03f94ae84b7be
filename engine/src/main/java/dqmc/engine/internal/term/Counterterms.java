package dqmc.engine.internal.term;

/**
 * Small changes that cancel the leading error of the time step. The chains sample the changed
 * Hamiltonian, and every estimator keeps the user's.
 *
 * @param hopping the factor on K
 * @param interaction the factor on U and V
 * @param mu the shift of μ − U/2
 * @param zeeman the shift of h
 * @param offset how far before or behind the middle of e^{−ΔτK} a chain measures, in units of Δτ
 */
public record Counterterms(
    double hopping, double interaction, double mu, double zeeman, double offset) {
  public static final Counterterms NONE = new Counterterms(1, 1, 0, 0, 0);
}
