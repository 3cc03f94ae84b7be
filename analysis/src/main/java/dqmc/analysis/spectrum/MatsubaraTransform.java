package dqmc.analysis.spectrum;

import dqmc.analysis.Estimate;
import dqmc.analysis.Interpolation;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Internal: ∫dτ e^{iωτ} G(τ) of a sum of exponentials that is known at evenly spaced times from 0.
 *
 * <p>A polynomial through the nearest times fails for e^{−ετ} once |ε|Δτ nears 1. So its weights
 * are changed by the least amount that makes them exact for the exponentials that stand out in the
 * data, and for small changes of their ε. The result stays a weighted sum of the values.
 */
public final class MatsubaraTransform {
  /** The polynomial passes through so many times, which keeps the tail 1/iω. */
  public static final int NEAREST_TIMES = 6;

  /** Double precision tells no more exponentials apart. */
  private static final int MOST_EXPONENTIALS = 15;

  /** The relative accuracy of values that have no error bar. */
  private static final double ROUNDING = 1e-12;

  private final double[] tau;
  private final List<Estimate> values;
  private final double[] energies;

  /** A row for e^{−ετ} at each energy, and one for its derivative by ε. */
  private final RealMatrix basis;

  private final RealMatrix inverse;

  public MatsubaraTransform(double[] tau, List<Estimate> values) {
    this.tau = tau.clone();
    this.values = List.copyOf(values);
    energies = energies(this.values, tau[1]);
    basis = MatrixUtils.createRealMatrix(Math.max(1, 2 * energies.length), tau.length);
    for (int k = 0; k < energies.length; k++) {
      for (int time = 0; time < tau.length; time++) {
        double distance = tau[time] - summit(energies[k]);
        double height = Math.exp(-energies[k] * distance);
        basis.setEntry(2 * k, time, height);
        basis.setEntry(2 * k + 1, time, height * distance / tau[1]);
      }
    }
    inverse = new SingularValueDecomposition(basis).getSolver().getInverse();
  }

  /**
   * By ESPRIT (Roy and Kailath, IEEE Trans. ASSP 37, 984): the matrix G(τ_i + τ_j) has one singular
   * vector above the noise for each exponential, and a step in τ multiplies each by e^{−εΔτ}.
   */
  private static double[] energies(List<Estimate> values, double step) {
    int columns = Math.min(values.size() / 2, MOST_EXPONENTIALS) + 1;
    RealMatrix hankel = MatrixUtils.createRealMatrix(values.size() - columns + 1, columns);
    double variance = 0;
    for (int i = 0; i < hankel.getRowDimension(); i++) {
      for (int j = 0; j < columns; j++) {
        hankel.setEntry(i, j, values.get(i + j).getMean());
        variance += Math.pow(values.get(i + j).getError(), 2);
      }
    }
    if (!Double.isFinite(variance + hankel.getFrobeniusNorm())) {
      return new double[0];
    }
    SingularValueDecomposition modes = new SingularValueDecomposition(hankel);
    double noise = 2 * Math.sqrt(variance) + ROUNDING * modes.getNorm();
    int rank =
        (int)
            Arrays.stream(modes.getSingularValues())
                .filter(s -> s > noise)
                .limit(columns - 1)
                .count();
    if (rank == 0) {
      return new double[0];
    }
    EigenDecomposition factors =
        new EigenDecomposition(
            new SingularValueDecomposition(modes.getV().getSubMatrix(0, columns - 2, 0, rank - 1))
                .getSolver()
                .solve(modes.getV().getSubMatrix(1, columns - 1, 0, rank - 1)));
    return IntStream.range(0, rank)
        .filter(k -> factors.getRealEigenvalue(k) > 0)
        .mapToDouble(
            k ->
                -Math.log(Math.hypot(factors.getRealEigenvalue(k), factors.getImagEigenvalue(k)))
                    / step)
        .distinct()
        .toArray();
  }

  /** The end at which e^{−ετ} is largest, and is taken as 1. */
  private double summit(double energy) {
    return energy < 0 ? tau[tau.length - 1] : 0;
  }

  /** ∫dτ cos(ωτ) G(τ), for an ω that is not 0. */
  public Estimate cosine(double omega) {
    return part(omega, Complex::getReal);
  }

  /** ∫dτ sin(ωτ) G(τ). */
  public Estimate sine(double omega) {
    return part(omega, Complex::getImaginary);
  }

  private Estimate part(double omega, ToDoubleFunction<Complex> pick) {
    RealVector weights =
        new ArrayRealVector(
            new Interpolation(tau, NEAREST_TIMES)
                .integral(
                    0,
                    tau.length - 1,
                    time -> pick.applyAsDouble(new Complex(0, omega * time).exp())));
    RealVector exact = new ArrayRealVector(basis.getRowDimension());
    for (int k = 0; k < energies.length; k++) {
      Complex rate = new Complex(-energies[k], omega);
      for (int side = -1; side <= 1; side += 2) {
        double end = side < 0 ? 0 : tau[tau.length - 1];
        double distance = end - summit(energies[k]);
        Complex primitive =
            new Complex(-energies[k] * distance, omega * end).exp().divide(rate).multiply(side);
        exact.addToEntry(2 * k, pick.applyAsDouble(primitive));
        exact.addToEntry(
            2 * k + 1,
            pick.applyAsDouble(primitive.multiply(distance).subtract(primitive.divide(rate)))
                / tau[1]);
      }
    }
    return Estimate.weightedSum(
        values, weights.add(inverse.operate(exact.subtract(basis.operate(weights)))).toArray());
  }
}
