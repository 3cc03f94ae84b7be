package dqmc.analysis.spectrum;

import dqmc.analysis.Estimate;
import java.util.Locale;

/**
 * An integral of a spectrum, beside what it must be.
 *
 * @param tolerance the difference that the time step and the continuation may cause, beside the
 *     error bar
 */
public record SumRule(String name, double found, Estimate expected, double tolerance) {
  public boolean holds() {
    return !(Math.abs(found - expected.getMean()) > tolerance + 4 * expected.getError());
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%s = %.4g, against %s", name, found, expected);
  }
}
