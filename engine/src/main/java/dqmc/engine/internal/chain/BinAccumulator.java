package dqmc.engine.internal.chain;

import java.util.Arrays;
import java.util.List;

/**
 * Sums samples into a bounded number of bins, merging neighbors when they are full. The bins depend
 * only on the samples so far, so an extended run equals a long one.
 */
public final class BinAccumulator {
  public static final int MAX_BINS = 64;

  private final double[][] sums;
  private long samples;

  public BinAccumulator(int width) {
    sums = new double[MAX_BINS][width];
  }

  public long samples() {
    return samples;
  }

  /** The least power of two with which this many samples fit. */
  public static long binSize(long samples) {
    return samples <= MAX_BINS ? 1 : 2 * Long.highestOneBit((samples - 1) / MAX_BINS);
  }

  public static int binCount(long samples) {
    return (int) ((samples + binSize(samples) - 1) / binSize(samples));
  }

  public void add(double[] sample) {
    long size = binSize(samples + 1);
    if (size != binSize(samples)) {
      mergeNeighbors();
    }
    double[] sum = sums[(int) (samples / size)];
    for (int i = 0; i < sample.length; i++) {
      sum[i] += sample[i];
    }
    samples++;
  }

  private void mergeNeighbors() {
    for (int bin = 0; bin < MAX_BINS; bin++) {
      for (int i = 0; i < sums[bin].length; i++) {
        sums[bin][i] = 2 * bin < MAX_BINS ? sums[2 * bin][i] + sums[2 * bin + 1][i] : 0;
      }
    }
  }

  /** Copies of the bins in use; the last may be partly filled. */
  public List<double[]> sums() {
    return Arrays.stream(sums).limit(binCount(samples)).map(double[]::clone).toList();
  }

  public void restore(long sweeps, List<double[]> stored) {
    samples = sweeps;
    for (int bin = 0; bin < stored.size(); bin++) {
      double[] sum = stored.get(bin);
      StateReader.check(sum.length == sums[bin].length, "it holds other observables");
      sums[bin] = sum;
    }
  }
}
