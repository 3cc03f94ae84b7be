package dqmc.engine.internal.estimator;

import dqmc.engine.internal.chain.RandomStream;
import dqmc.engine.internal.linalg.Matrix;
import dqmc.engine.internal.linalg.Scalar;
import dqmc.engine.lattice.Boundary;
import dqmc.engine.lattice.Lattice;
import dqmc.engine.lattice.Offset;
import dqmc.engine.model.FermionModel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Of an {@link OperatorTable}. Where all translations would pass the budget of a measurement, it
 * takes a few at random, or none. Their number then varies, so a table should have a row of the
 * identity, by which the others are divided.
 */
final class TableEstimator implements Estimator {
  private static final int BATCH = 128;

  /** The times of fetching a contraction and of a step, in elements of a pass, as timed. */
  private static final double INPUT_COST = 15;

  private static final double STEP_COST = 4;

  /** The least mean number of translations in a measurement. */
  private static final double LEAST_RATE = 0.05;

  /** Steps of the golden ratio spread any number of points evenly. */
  private static final double GOLDEN = 0.6180339887498949;

  private final WickProgram[] programs;

  /** For each shape its rows, and for each row its sites and its translations. */
  private final int[][] members;

  private final int[][] sites;
  private final int[][] allowed;

  /** For each translation, where each site goes, or −1. */
  private final int[][] moved;

  private final double passesOfTranslation;
  private final int mostTranslations;
  private final Matrix work;

  /** For each place in the batch: the site of each slot, the row and its weight. */
  private final int[][] placed;

  private final int[] rows = new int[BATCH];
  private final double[] weights = new double[BATCH];
  private final Scalar number = new Scalar();

  TableEstimator(OperatorTable table, FermionModel model, boolean isComplex) {
    Lattice lattice = model.lattice();
    List<Offset> steps = table.translations(lattice);
    programs =
        table.shapes.stream()
            .map(shape -> new WickProgram(shape, model.layout()))
            .toArray(WickProgram[]::new);
    sites =
        table.rows.stream()
            .map(row -> row.sites().stream().mapToInt(i -> i).toArray())
            .toArray(int[][]::new);
    Map<Integer, List<Integer>> byShape =
        IntStream.range(0, sites.length)
            .boxed()
            .collect(Collectors.groupingBy(k -> table.rows.get(k).shape()));
    members = new int[programs.length][];
    Arrays.setAll(
        members,
        shape -> byShape.getOrDefault(shape, List.of()).stream().mapToInt(k -> k).toArray());
    moved = new int[steps.size()][lattice.sites()];
    for (int t = 0; t < moved.length; t++) {
      Offset step = steps.get(t);
      Arrays.setAll(moved[t], i -> lattice.site(lattice.cell(i).plus(step), lattice.orbital(i)));
    }
    allowed = allowed(lattice);

    mostTranslations =
        Arrays.stream(allowed)
            .filter(all -> all.length < moved.length)
            .mapToInt(all -> all.length)
            .max()
            .orElse(moved.length);
    passesOfTranslation =
        IntStream.range(0, programs.length)
                .mapToDouble(
                    k ->
                        members[k].length
                            * (INPUT_COST * (1 + programs[k].inputs.size())
                                + STEP_COST * programs[k].steps()))
                .sum()
            / Math.pow(model.layout().size(), 2);
    int columns = Arrays.stream(programs).mapToInt(WickProgram::columns).max().orElse(1);
    work = new Matrix(BATCH, columns, isComplex || table.isComplex(model));
    placed = new int[Arrays.stream(sites).mapToInt(all -> all.length).max().orElse(0)][BATCH];
  }

  /** The translations that keep each row on the lattice. They follow from its extent. */
  private int[][] allowed(Lattice lattice) {
    Map<List<Integer>, int[]> byExtent = new HashMap<>();
    int[][] all = new int[sites.length][];
    for (int row = 0; row < all.length; row++) {
      int[] own = sites[row];
      List<Integer> extent =
          IntStream.range(0, 6)
              .filter(k -> lattice.boundary(k / 2) == Boundary.OPEN)
              .mapToObj(
                  k ->
                      Arrays.stream(own)
                          .map(i -> (k % 2 * 2 - 1) * lattice.cell(i).along(k / 2))
                          .max()
                          .orElse(Integer.MIN_VALUE))
              .toList();
      all[row] =
          byExtent.computeIfAbsent(
              extent,
              key ->
                  IntStream.range(0, moved.length)
                      .filter(t -> Arrays.stream(own).allMatch(i -> moved[t][i] >= 0))
                      .toArray());
    }
    return all;
  }

  @Override
  public void add(Contractions c, double[] out) {
    double rate = Math.max(LEAST_RATE, c.budget / passesOfTranslation);
    boolean takesAll = rate >= mostTranslations;
    int drawn = takesAll ? 0 : (int) (rate + RandomStream.derived(c.uniform, RandomStream.ORIGINS));
    double start = RandomStream.derived(c.uniform, RandomStream.ORIGINS + 1);
    for (int shape = 0; shape < programs.length && (takesAll || drawn > 0); shape++) {
      int filled = 0;
      for (int row : members[shape]) {
        int[] own = allowed[row];
        for (int k = 0; k < (takesAll ? own.length : drawn); k++) {
          double share = start + k * GOLDEN;
          int t = own[takesAll ? k : (int) ((share - (int) share) * own.length)];
          for (int slot = 0; slot < sites[row].length; slot++) {
            placed[slot][filled] = moved[t][sites[row][slot]];
          }

          rows[filled] = row;
          weights[filled++] = takesAll ? 1.0 / own.length : 1 / rate;
          if (filled == BATCH) {
            evaluate(programs[shape], filled, c, out);
            filled = 0;
          }
        }
      }
      if (filled > 0) {
        evaluate(programs[shape], filled, c, out);
      }
    }
  }

  private void evaluate(WickProgram program, int count, Contractions c, double[] out) {
    Arrays.fill(work.data, 0, work.at(0, program.columns()), 0);
    Arrays.fill(work.data, work.at(0, WickProgram.ONE), work.at(count, WickProgram.ONE), 1);
    for (int k = 0; k < program.inputs.size(); k++) {
      fetch(program.inputs.get(k), count, c);
    }
    program.run(work);
    for (int k = 0; k < count; k++) {
      Estimators.add(
          out, rows[k], sites.length, work.get(k, WickProgram.RESULT, number).multiply(weights[k]));
    }
  }

  private void fetch(WickProgram.Input input, int count, Contractions c) {
    WickExpansion.Element e = input.element();
    Matrix source = c.hole[e.creatorSpin()][e.annihilatorSpin()];
    int[] creators = placed[e.creator()];
    int[] annihilators = placed[e.annihilator()];
    if (!source.isComplex()) {
      double[] from = source.data;
      double[] to = work.data;
      double delta = e.delta();
      for (int k = 0,
              at = work.at(0, input.column()),
              origin = source.at(0, 0),
              stride = source.stride;
          k < count;
          k++) {
        to[at + k] = from[origin + annihilators[k] + creators[k] * stride] - delta;
      }
      return;
    }
    for (int k = 0; k < count; k++) {
      source.get(annihilators[k], creators[k], number).add(-e.delta(), 0);
      work.set(k, input.column(), number.re, number.im);
    }
  }
}
