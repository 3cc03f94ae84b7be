package dqmc.engine.internal.path;

import dqmc.engine.model.FermionModel;
import dqmc.engine.model.TimeGrid;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The sweep as the definition has it: each proposal multiplies out det(1 + B_M … B_1) for both
 * spins. It has no Green's function, no wrap, no delay and no symmetry.
 */
final class PlainSweep {
  final double[][] field;

  private final FermionModel model;
  private final TimeGrid time;
  private final RealMatrix hopping;

  PlainSweep(FermionModel model, TimeGrid time, double[] start) {
    this.model = model;
    this.time = time;
    int n = model.sites();
    field =
        IntStream.range(0, time.slices())
            .mapToObj(l -> Arrays.copyOfRange(start, l * n, (l + 1) * n))
            .toArray(double[][]::new);
    RealMatrix k = MatrixUtils.createRealMatrix(n, n);
    for (int b = 0; b < model.bonds().size(); b++) {
      k.addToEntry(model.bonds().get(b).from(), model.bonds().get(b).to(), model.matrixElement(b));
    }
    k = k.add(k.transpose());
    RealMatrix term = MatrixUtils.createRealIdentityMatrix(n);
    RealMatrix sum = term;
    for (int order = 1; order < 30; order++) {
      term = term.multiply(k).scalarMultiply(-time.dtau() / order);
      sum = sum.add(term);
    }
    hopping = sum;
  }

  double weight() {
    int n = model.sites();
    double weight = 1;
    for (int spin = 1; spin >= -1; spin -= 2) {
      RealMatrix product = MatrixUtils.createRealIdentityMatrix(n);
      for (double[] slice : field) {
        double[] diagonal = new double[n];
        for (int i = 0; i < n; i++) {
          double u = 2 * model.interaction().halfFillingPotential(i);
          double coshLambda = Math.exp(time.dtau() * Math.abs(u) / 2);
          double lambda = Math.log(coshLambda + Math.sqrt(coshLambda * coshLambda - 1));
          double level = model.mu() - u / 2 - model.siteEnergy(i) + spin * model.zeeman();
          diagonal[i] = Math.exp((u > 0 ? spin : 1) * lambda * slice[i] + time.dtau() * level);
          weight *= u > 0 ? 1 : Math.exp(-lambda * slice[i] / 2);
        }
        product =
            hopping.multiply(MatrixUtils.createRealDiagonalMatrix(diagonal)).multiply(product);
      }
      weight *=
          new LUDecomposition(product.add(MatrixUtils.createRealIdentityMatrix(n)), 0)
              .getDeterminant();
    }
    return weight;
  }

  /** Visits the slices in this order, with one random number for each field. */
  void sweep(int[] order, UniformRandomProvider random) {
    double[] uniform =
        DoubleStream.generate(random::nextDouble)
            .limit((long) time.slices() * model.sites())
            .toArray();
    double weight = weight();
    for (int slice : order) {
      for (int i = 0; i < model.sites(); i++) {
        field[slice][i] *= -1;
        double proposed = weight();
        if (uniform[slice * model.sites() + i] < Math.abs(proposed / weight)) {
          weight = proposed;
        } else {
          field[slice][i] *= -1;
        }
      }
    }
  }
}
