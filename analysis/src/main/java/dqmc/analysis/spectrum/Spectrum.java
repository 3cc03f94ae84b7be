package dqmc.analysis.spectrum;

import dqmc.analysis.plot.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A spectral function on an even grid, with ω measured from μ. It is the smoothest one that fits
 * the data: it has no error bars, and features far from ω = 0 are broadened.
 */
public final class Spectrum {
  /**
   * Two maxima are separate peaks if the spectrum falls below this share of the lower between them.
   */
  private static final double DIP = 0.6;

  private final double[] omega;
  private final double[] values;
  private final double chiSquared;
  private final int times;

  private final List<String> doubts;

  Spectrum(double[] omega, double[] values, double chiSquared, int times, List<String> doubts) {
    this.doubts = doubts;
    this.omega = omega;
    this.values = values;
    this.chiSquared = chiSquared;
    this.times = times;
  }

  public double[] getOmega() {
    return omega.clone();
  }

  public double[] getValues() {
    return values.clone();
  }

  public double getChiSquared() {
    return chiSquared;
  }

  /** ∫ A dω between two frequencies. */
  public double weight(double from, double to) {
    double step = omega[1] - omega[0];
    return IntStream.range(0, omega.length)
        .mapToDouble(
            k ->
                values[k]
                    * Math.max(
                        0, Math.min(to, omega[k] + step / 2) - Math.max(from, omega[k] - step / 2)))
        .sum();
  }

  /**
   * The frequencies of the maxima that reach a tenth of the highest. Maximum entropy puts ripples
   * on a band with sharp edges, so maxima without a deep dip between them count as one, at their
   * center.
   */
  public List<Double> getPeaks() {
    double highest = highest();
    int[] maxima =
        IntStream.range(1, omega.length - 1)
            .filter(
                k ->
                    values[k] > values[k - 1]
                        && values[k] >= values[k + 1]
                        && values[k] > 0.1 * highest)
            .toArray();
    List<Double> peaks = new ArrayList<>();
    for (int first = 0, last = 0; last < maxima.length; last++) {
      if (last + 1 == maxima.length || areApart(maxima[last], maxima[last + 1])) {
        peaks.add(center(maxima[first], maxima[last]));
        first = last + 1;
      }
    }
    return List.copyOf(peaks);
  }

  private boolean areApart(int left, int right) {
    return Arrays.stream(values, left, right).min().orElseThrow()
        < DIP * Math.min(values[left], values[right]);
  }

  private double center(int from, int to) {
    return omega[from]
        + IntStream.rangeClosed(from, to)
                .mapToDouble(k -> (omega[k] - omega[from]) * values[k])
                .sum()
            / Arrays.stream(values, from, to + 1).sum();
  }

  private double highest() {
    return Arrays.stream(values).max().orElseThrow();
  }

  public List<String> getWarnings() {
    List<String> warnings = new ArrayList<>(doubts);
    if (chiSquared > 2 * times + 10) {
      warnings.add(
          "no spectrum on this grid fits the data; raise omegaMax or points, or check the error bars");
    }
    if (Math.max(values[0], values[values.length - 1]) > 0.05 * highest()) {
      warnings.add("the spectrum reaches the edge of the grid; raise omegaMax");
    }
    return warnings;
  }

  public Plot plot() {
    return Plot.of("omega", "A(omega)").line("spectrum", omega, values);
  }

  @Override
  public String toString() {
    String peaks =
        getPeaks().stream()
            .map(peak -> String.format(Locale.ROOT, "%.2f", peak))
            .collect(Collectors.joining(", "));
    return String.format(
            Locale.ROOT,
            "peaks at omega = %s; weight %.3f; chi^2 = %.1f for %d times",
            peaks,
            weight(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
            chiSquared,
            times)
        + getWarnings().stream()
            .map(warning -> "\nwarning: " + warning)
            .collect(Collectors.joining());
  }
}
