package dqmc.analysis.table;

import java.util.List;
import java.util.stream.IntStream;

/** Tells whether a line that holds values, above all rows, is itself a row or names the columns. */
final class FirstRow {
  enum Verdict {
    ROW,
    LIKELY_ROW,
    LIKELY_HEADER,
    HEADER
  }

  private final Sample sample;
  private final List<String> cells;
  private final List<List<String>> below;
  private final int[] numbers;

  FirstRow(Sample sample, Line line) {
    this.sample = sample;
    cells = sample.cells(line);
    below = sample.rowsBelow(line);
    numbers = IntStream.range(0, cells.size()).filter(k -> sample.isNumber(cells.get(k))).toArray();
  }

  Verdict verdict() {
    if (below.isEmpty() || cells.isEmpty()) {
      return Verdict.ROW;
    }
    boolean sizes =
        numbers.length > 0 && IntStream.of(numbers).allMatch(this::isOnlyWhole) && rises();
    if (IntStream.range(0, cells.size()).anyMatch(this::isWordAboveNumbers)) {
      if (sample.isNumber(cells.get(0))) {
        return Verdict.LIKELY_ROW;
      }
      if (sizes) {
        return Verdict.HEADER;
      }
      return IntStream.of(numbers).allMatch(k -> decimals(cells.get(k)) == decimals(below(0, k)))
          ? Verdict.LIKELY_ROW
          : Verdict.LIKELY_HEADER;
    }
    // A table with an index leaves the corner empty.
    if (cells.get(0).isEmpty()
        && numbers.length > 0
        && rows().noneMatch(r -> below(r, 0).isEmpty())) {
      return (numbers.length > 1 ? sizes || countsFromZero() : sizes && countsFromZero())
          ? Verdict.HEADER
          : Verdict.LIKELY_ROW;
    }
    boolean numbered =
        numbers.length == cells.size()
            && countsFromZero()
            && (numbers.length > 2 || IntStream.of(numbers).anyMatch(this::isOnlyWhole));
    return (numbered && !startsGrid()) || (sizes && numbers.length > 1)
        ? Verdict.LIKELY_ROW
        : Verdict.ROW;
  }

  /** As pandas names columns that have no names. */
  boolean countsFromZero() {
    return IntStream.range(0, numbers.length)
        .allMatch(k -> cells.get(numbers[k]).equals(Integer.toString(k)));
  }

  boolean rises() {
    return IntStream.range(1, numbers.length)
        .allMatch(
            k -> sample.number(cells.get(numbers[k - 1])) < sample.number(cells.get(numbers[k])));
  }

  /** Whether the line starts as a count of this many rows would, unlike the rows themselves. */
  boolean counts(int rows) {
    return !cells.isEmpty() && isOnlyWhole(0) && Integer.parseInt(cells.get(0)) == rows;
  }

  /** A lone column 0, 0.1, 0.2, or τ = 0 and G = 1 with spaces between them. */
  private boolean startsGrid() {
    return below.size() > 1
        && (cells.size() == 1 || sample.delimiter() == Cursor.SPACES)
        && sample.number(below(0, 0)) > 0
        && Math.abs(sample.number(below(1, 0)) / sample.number(below(0, 0)) - 2) < 1e-3;
  }

  private boolean isOnlyWhole(int column) {
    return Cell.isWhole(cells.get(column))
        && rows().anyMatch(r -> decimals(below(r, column)) > 0)
        && 2 * rows().filter(r -> Cell.isWhole(below(r, column))).count() < below.size();
  }

  private boolean isWordAboveNumbers(int column) {
    return !sample.isNumber(cells.get(column))
        && Cell.of(cells.get(column)) == Cell.TEXT
        && 2 * rows().filter(r -> sample.isNumber(below(r, column))).count() > below.size();
  }

  private static int decimals(String cell) {
    int mark = Math.max(cell.indexOf('.'), cell.indexOf(','));
    return mark < 0 ? 0 : cell.length() - mark - 1;
  }

  private IntStream rows() {
    return IntStream.range(0, below.size());
  }

  private String below(int row, int column) {
    return column < below.get(row).size() ? below.get(row).get(column) : "";
  }
}
