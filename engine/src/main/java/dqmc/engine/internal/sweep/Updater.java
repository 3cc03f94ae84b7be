package dqmc.engine.internal.sweep;

import dqmc.engine.internal.field.Field;
import dqmc.engine.internal.field.Proposals;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.model.Algorithm;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** Decides the local moves of one slice, and keeps the Green's functions and the sign in step. */
final class Updater implements Proposals {
  double sign = 1;
  long proposed;
  long accepted;

  /** The share of the moves that are considered at all. */
  double eagerness = 1;

  private final Slices slices;
  private final Algorithm.Acceptance acceptance;
  private final int drawsPerSlice;
  private final int[] firstDraws;

  /** A sweep's random numbers, drawn ahead so that a block can be redone with the same ones. */
  private final double[] tape;

  private final double[][] savedValues;
  private long savedProposed;
  private long savedAccepted;
  private int cursor;
  private Green[] greens = new Green[0];
  private int firstSite;

  Updater(Slices slices, Algorithm algorithm) {
    this.slices = slices;
    // On a single slice Metropolis can flip every field in every sweep, which is not ergodic.
    acceptance = slices.count == 1 ? Algorithm.Acceptance.HEAT_BATH : algorithm.acceptance();
    drawsPerSlice = slices.fields.stream().mapToInt(Field::draws).sum();
    firstDraws =
        IntStream.range(0, slices.stages.size())
            .map(
                stage ->
                    slices.stages.stream()
                        .limit(stage)
                        .flatMap(s -> s.fields().stream())
                        .mapToInt(Field::draws)
                        .sum())
            .toArray();
    tape = new double[Math.multiplyExact(drawsPerSlice, slices.count)];
    savedValues =
        slices.fields.stream().map(f -> new double[f.values.length]).toArray(double[][]::new);
  }

  /** Draws the random numbers of the slices from one boundary up to another. */
  void draw(UniformRandomProvider random, int from, int to) {
    for (int i = from * drawsPerSlice; i < to * drawsPerSlice; i++) {
      tape[i] = random.nextDouble();
    }
  }

  /**
   * Updates a stage of a slice whose sites start at {@code first} in the given Green's functions.
   */
  void update(int slice, int stage, Green[] current, int first) {
    List<Field> fields = slices.stages.get(stage).fields();
    greens = current;
    firstSite = first;
    cursor = slice * drawsPerSlice + firstDraws[stage];
    for (Green green : greens) {
      green.beginUpdates();
    }
    for (int f = 0; f < fields.size(); f++) {
      fields.get(f).update(slice, this);
    }
    for (Green green : greens) {
      green.flush();
    }
  }

  /** Saves the fields between two boundaries, in either order, for {@link #undo}. */
  void save(int from, int to) {
    savedProposed = proposed;
    savedAccepted = accepted;
    copyFields(from, to, false);
  }

  void undo(int from, int to) {
    proposed = savedProposed;
    accepted = savedAccepted;
    copyFields(from, to, true);
  }

  private void copyFields(int from, int to, boolean back) {
    for (int f = 0; f < savedValues.length; f++) {
      Field field = slices.fields.get(f);
      int start = Math.min(from, to) * field.width;
      System.arraycopy(
          back ? savedValues[f] : field.values,
          start,
          back ? field.values : savedValues[f],
          start,
          Math.abs(to - from) * field.width);
    }
  }

  @Override
  public double uniform() {
    return tape[cursor++];
  }

  @Override
  public boolean offer(int site, double up, double down, double bosonic) {
    if (!decide(ratio(site, up, down) * bosonic)) {
      return false;
    }
    impose(site, up, down);
    return true;
  }

  @Override
  public boolean offerPair(int site, double factor, int other, double otherFactor, double bosonic) {
    int i = firstSite + site;
    int j = firstSite + other;
    double up = greens[0].ratio(i, factor - 1, j, otherFactor - 1);
    double down =
        greens.length == 2
            ? greens[1].ratio(i, factor - 1, j, otherFactor - 1)
            : slices.symmetry.downRatio(up, 1 / (factor * otherFactor));
    if (!decide(up * down * bosonic)) {
      return false;
    }
    for (Green green : greens) {
      green.rescale(i, factor - 1, j, otherFactor - 1);
    }
    return true;
  }

  private boolean decide(double ratio) {
    proposed++;
    double uniform = uniform() / eagerness;
    if (uniform >= 1 || !acceptance.accepts(Math.abs(ratio), uniform)) {
      return false;
    }
    accepted++;
    sign = ratio < 0 ? -sign : sign;
    return true;
  }

  @Override
  public double ratio(int site, double up, double down) {
    double ratioUp = greens[0].ratio(firstSite + site, up - 1);
    return ratioUp
        * (greens.length == 2
            ? greens[1].ratio(firstSite + site, down - 1)
            : slices.symmetry.downRatio(ratioUp, down));
  }

  @Override
  public void impose(int site, double up, double down) {
    greens[0].rescale(firstSite + site, up - 1);
    if (greens.length == 2) {
      greens[1].rescale(firstSite + site, down - 1);
    }
  }

  @Override
  public double occupation(int site) {
    return 2
        - greens[0].diagonal(firstSite + site)
        - greens[greens.length - 1].diagonal(firstSite + site);
  }
}
