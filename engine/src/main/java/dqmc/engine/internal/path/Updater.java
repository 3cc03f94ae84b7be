package dqmc.engine.internal.path;

import dqmc.engine.internal.field.Change;
import dqmc.engine.internal.field.Field;
import dqmc.engine.internal.field.Generator;
import dqmc.engine.internal.field.Move;
import dqmc.engine.internal.field.Part;
import dqmc.engine.internal.field.Proposals;
import dqmc.engine.internal.green.Green;
import dqmc.engine.internal.green.SiteGreen;
import dqmc.engine.internal.green.Slices;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.internal.linalg.SmallMatrix;
import dqmc.engine.model.Algorithm;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Decides the local moves of one slice, and keeps the Green's functions and the phase of the weight
 * in step.
 */
public sealed class Updater implements Proposals permits OverlapUpdater {
  private static final int LONGEST_CYCLE = 11;

  /** Further than this, a phase that was carried along has not merely drifted. */
  private static final double LOST_PHASE = 0.1;

  final Scalar phase = new Scalar().set(1, 0);
  long proposed;
  long accepted;

  /** Whether a slice is updated from its last site to its first, and measured before that. */
  boolean isBackward;

  private final Slices slices;
  private final Algorithm.Acceptance acceptance;
  private final int drawsPerSlice;
  private final int[] firstDraws;

  /** A sweep's random numbers, drawn ahead so that a block can be redone with the same ones. */
  private final double[] tape;

  private final double[][] savedValues;
  private final Scalar ratio = new Scalar();
  private final Scalar downRatio = new Scalar();
  final Change siteChange;

  /** Whether a site has one orbital in each of two sectors, for which there is a faster way. */
  private final boolean hasTwoSpins;

  private long savedProposed;
  private long savedAccepted;
  private int cursor;
  private SiteGreen[] greens = new SiteGreen[0];
  private int firstSite;
  private double eagerness;

  Updater(Slices slices, Algorithm algorithm) {
    this.slices = slices;
    // Without hopping, fields that alternate along an odd number M of slices can all be flipped in
    // turn at a ratio of 1. Metropolis then never leaves or enters that cycle, of weight 2^(1 − M).
    boolean hasCycle = slices.count % 2 == 1 && slices.count <= LONGEST_CYCLE;
    acceptance = hasCycle ? Algorithm.Acceptance.HEAT_BATH : algorithm.acceptance();
    siteChange = new Change(slices.determinants, 2);
    hasTwoSpins = slices.model.layout().sectors() == 2;
    firstDraws = new int[slices.stages.size() + 1];
    for (int stage = 0; stage < slices.stages.size(); stage++) {
      firstDraws[stage + 1] =
          firstDraws[stage] + slices.stages.get(stage).parts().stream().mapToInt(Part::draws).sum();
    }
    drawsPerSlice = firstDraws[slices.stages.size()];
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
   * Only this {@code share} of the moves is considered. At 0 the fields stay, and collect their
   * forces.
   */
  void update(int slice, int stage, SiteGreen[] current, int first, double share) {
    eagerness = share;
    List<Part> parts = slices.stages.get(stage).parts();
    int time = slices.stages.get(stage).time(slice);
    greens = current;
    firstSite = first;
    cursor = slice * drawsPerSlice + firstDraws[stage];
    for (SiteGreen green : greens) {
      green.setDescending(isBackward);
      green.beginUpdates(slices.stages.get(stage).isDiagonal());
    }
    for (int k = 0; k < parts.size(); k++) {
      if (share == 0) {
        parts.get(k).read(time, this);
      } else if (isBackward) {
        parts.get(k).updateBackward(time, this);
      } else {
        parts.get(k).update(time, this);
      }
    }
    for (SiteGreen green : greens) {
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
      int width = field.values.length / slices.count;
      int start = Math.min(from, to) * width;
      double[] source = back ? savedValues[f] : field.values;
      double[] target = back ? field.values : savedValues[f];
      System.arraycopy(source, start, target, start, Math.abs(to - from) * width);
    }
  }

  @Override
  public double uniform() {
    return tape[cursor++];
  }

  /** Replaces the phase by a fresh one, and tells whether the two agreed. */
  boolean adopt(Scalar fresh) {
    boolean agreed = Math.abs(fresh.re - phase.re) + Math.abs(fresh.im - phase.im) < LOST_PHASE;
    phase.set(fresh);
    return agreed;
  }

  @Override
  public boolean offer(int site, Move move) {
    if (!hasTwoSpins) {
      return offer(siteChange.set(site, move));
    }
    if (!slices.isComplex) {
      return offer(site, move.up.re, move.down.re, move.bosonic.re);
    }
    int i = firstSite + site;
    greens[0].ratio(i, move.up, ratio);
    if (greens.length == 2) {
      greens[1].ratio(i, move.down, downRatio);
    } else {
      slices.symmetry.downRatio(ratio, move.down, downRatio);
    }
    if (!decide(ratio.multiply(downRatio).multiply(move.bosonic))) {
      return false;
    }
    for (int spin = 0; spin < greens.length; spin++) {
      greens[spin].rescale(i, move.factor(spin));
    }
    return true;
  }

  /** Offers the move of a site in real arithmetic, which a small lattice would miss. */
  private boolean offer(int site, double up, double down, double bosonic) {
    double real = ratio(site, up, down) * bosonic;
    if (!accepts(Math.abs(real))) {
      return false;
    }
    phase.re = real < 0 ? -phase.re : phase.re;
    impose(site, up, down);
    return true;
  }

  @Override
  public boolean offer(Change change) {
    for (int sector = 0; sector < greens.length; sector++) {
      whole(sector).load(change.blocks[sector], firstSite);
    }
    if (!decide(change.ratio())) {
      return false;
    }
    for (int sector = 0; sector < greens.length; sector++) {
      whole(sector).update(change.blocks[sector], firstSite);
    }
    return true;
  }

  /** Only the fields of single sites are given a Green's function in factors. */
  final Green whole(int sector) {
    return (Green) greens[sector];
  }

  private boolean decide(Scalar weightRatio) {
    if (!accepts(weightRatio.abs())) {
      return false;
    }
    if (!slices.determinants.cancelPhases()) {
      phase.multiply(weightRatio.normalize());
    }
    return true;
  }

  final boolean accepts(double magnitude) {
    proposed++;
    double uniform = uniform() / eagerness;
    if (uniform >= 1 || !acceptance.accepts(magnitude, uniform)) {
      return false;
    }
    accepted++;
    return true;
  }

  @Override
  public double ratio(int site, double up, double down) {
    double ratioUp = greens[0].ratio(firstSite + site, up);
    return ratioUp
        * (greens.length == 2
            ? greens[1].ratio(firstSite + site, down)
            : slices.symmetry.downRatio(ratioUp, down));
  }

  @Override
  public void impose(int site, double up, double down) {
    greens[0].rescale(firstSite + site, up);
    if (greens.length == 2) {
      greens[1].rescale(firstSite + site, down);
    }
  }

  @Override
  public double expectation(Generator generator) {
    double sum = 0;
    for (int sector = 0; sector < greens.length; sector++) {
      int[] indices = generator.indices(sector);
      SmallMatrix a = generator.matrix(sector);
      for (int p = 0, at = 0; p < a.size; p++) {
        for (int q = 0; q < a.size; q++, at++) {
          whole(sector).get(firstSite + indices[q], firstSite + indices[p], ratio);
          sum += a.re[at] * ((p == q ? 1 : 0) - ratio.re) + a.im[at] * ratio.im;
        }
      }
    }
    return sum * slices.determinants.power();
  }
}
