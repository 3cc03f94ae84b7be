package dqmc.analysis.fit;

import dqmc.analysis.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The usual fits of quantum Monte Carlo data. */
public final class Extrapolation {
  private Extrapolation() {}

  /** A polynomial of this order in Δτ². Its value is the limit Δτ → 0. */
  public static Fit inDtau(double[] dtau, List<Estimate> y, int order) {
    double[] squares = Arrays.stream(dtau).map(step -> step * step).toArray();
    return polynomial("dtau^2", "$\\Delta\\tau^2$", squares, y, order);
  }

  /** A polynomial of this order in 1/L. Its value is the limit L → ∞. */
  public static Fit inSize(double[] lengths, List<Estimate> y, int order) {
    return polynomial(
        "1/L", "$1/L$", Arrays.stream(lengths).map(length -> 1 / length).toArray(), y, order);
  }

  private static Fit polynomial(
      String variable, String label, double[] x, List<Estimate> y, int order) {
    long distinct = Arrays.stream(x).distinct().count();
    if (order < 0 || distinct <= order) {
      throw new IllegalArgumentException(
          "an extrapolation of order %d needs %d different values of %s, but there are %d"
              .formatted(order, Math.max(order, 0) + 1, variable, distinct));
    }
    List<String> names =
        IntStream.rangeClosed(0, order).mapToObj(k -> k == 0 ? "limit" : "c" + k).toList();
    Fit.Model model =
        (position, p) ->
            IntStream.range(0, p.length).mapToDouble(k -> p[k] * Math.pow(position, k)).sum();
    return new Fit(x, y, model, new double[order + 1], new Fit.Names(label, "", names, 0, true));
  }

  /** ⟨sign⟩ = A e^{−βNγ}, fitted as a line to its logarithm. Its value is γ. */
  public static Fit signDecay(double[] betaTimesSites, List<Estimate> signs) {
    for (Estimate sign : signs) {
      if (sign.isExact() || sign.getMean() < 3 * sign.getError()) {
        throw new IllegalArgumentException(
            "the sign "
                + sign
                + " is exactly 1 or within three error bars of 0, so its logarithm cannot be fitted; leave that run out");
      }
    }
    String y = "$\\ln\\langle\\mathrm{sign}\\rangle$";
    Fit.Names names = new Fit.Names("$\\beta N$", y, List.of("gamma", "ln A"), 0, false);
    List<Estimate> logarithms = signs.stream().map(Estimate::log).toList();
    return new Fit(betaTimesSites, logarithms, (x, p) -> p[1] - p[0] * x, new double[2], names);
  }
}
