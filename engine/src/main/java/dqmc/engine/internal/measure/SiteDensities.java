package dqmc.engine.internal.measure;

import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.term.Mode;
import dqmc.engine.model.FermionModel;
import dqmc.engine.observable.Occupations;
import dqmc.engine.observable.Probe;
import dqmc.engine.observable.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The occupations of all modes that a trial state is fitted to, from independent batches. */
public final class SiteDensities {
  /** The one probe of the samples. */
  public static final Probe PROBE = new Probe(new Occupations(), Timing.EQUAL);

  /** Σ σ² over all modes. */
  public final double noise;

  private final FermionModel model;
  private final double[] means;

  /** Each batch is a sum of samples of this setup. There must be two or more. */
  public SiteDensities(Setup setup, List<double[]> batches) {
    model = setup.model;
    int first = setup.column(PROBE);
    double weight = batches.stream().mapToDouble(batch -> batch[Setup.WEIGHT]).sum();
    means = new double[2 * model.sites()];
    double squares = 0;
    for (int k = 0; k < means.length; k++) {
      for (double[] batch : batches) {
        means[k] += batch[first + k] / weight;
      }
      for (double[] batch : batches) {
        squares += Math.pow((batch[first + k] - means[k] * batch[Setup.WEIGHT]) / weight, 2);
      }
    }
    noise = squares * batches.size() / (batches.size() - 1);
  }

  /** The electrons of each sector. */
  public double[] electrons() {
    int size = model.layout().size();
    return IntStream.range(0, model.layout().sectors())
        .mapToDouble(s -> Arrays.stream(means, s * size, (s + 1) * size).sum())
        .toArray();
  }

  /** Copies of these density matrices, with the measured diagonal. */
  public List<Matrix> within(List<Matrix> state) {
    List<Matrix> copies = state.stream().map(Matrix::copy).toList();
    for (int k = 0; k < means.length; k++) {
      int mode = Mode.of(k % model.sites(), k / model.sites());
      int i = model.layout().index(mode);
      copies.get(model.layout().sector(mode)).set(i, i, means[k]);
    }
    return copies;
  }
}
