package dqmc.analysis.table;

import dqmc.analysis.Estimate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of a file by row and column, both counted from 0. The tables that are filtered from
 * one file share it, and its cursor, under its lock.
 */
final class Contents {
  /** In place of a column of errors: the error is written in the cell of the value. */
  static final int OWN_ERROR = -1;

  private static final int LONGEST_FOOTER = 6;
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|std|stdev)\\b");

  final Origin origin;
  final ColumnNames names;
  final List<String> warnings;
  private final Cells cells;
  private final Cursor cursor;

  /** By their two columns. A cell is one measurement, however often it is asked for. */
  private final Map<List<Integer>, @Nullable Estimate[]> estimates = new HashMap<>();

  Contents(
      Origin origin,
      @Nullable Character delimiter,
      @Nullable Character decimal,
      @Nullable Boolean header) {
    this.origin = origin;
    List<String> doubts = new ArrayList<>();
    TableShape layout =
        (delimiter == null
                ? new DelimiterSearch(origin, header, doubts).find(decimal)
                : TableShape.of(origin.text(), delimiter, header))
            .orElseThrow(() -> noRows(origin));
    cells = new Cells(origin, layout, decimal, doubts);
    if (!cells.hasNumbers()) {
      throw noRows(origin);
    }
    doubts.addAll(0, Preamble.warnings(origin, layout, cells.rows(), header));
    names = new ColumnNames(origin.name(), layout.header(), layout.width());
    cursor = cells.newCursor();
    footer().ifPresent(doubts::add);
    warnings = List.copyOf(doubts);
  }

  /** Spreadsheets end a table with totals, under a word where the rows have a number or a name. */
  private Optional<String> footer() {
    int first = rows();
    while (first > 0 && rows() - first < LONGEST_FOOTER && isSummary(first - 1)) {
      first--;
    }
    if (first == rows() || first < 2 || isSummary(first - 1)) {
      return Optional.empty();
    }
    return Optional.of(
        origin.message(
            cells.start(first, 0),
            "the row \"%s\" is read as data, but may sum up the others; if it does, start its line with #"
                .formatted(text(first, 0))));
  }

  private boolean isSummary(int row) {
    cursor.moveTo(cells.start(row, 0));
    return cursor.kind() == Cell.TEXT
        && (SUMMARY.matcher(cursor.cell()).lookingAt()
            || IntStream.range(0, Math.max(2, rows() - LONGEST_FOOTER))
                .allMatch(above -> above < row && isNumber(above, 0)));
  }

  private static IllegalArgumentException noRows(Origin origin) {
    return new IllegalArgumentException(origin.name() + " holds no rows of numbers");
  }

  int rows() {
    return cells.rows();
  }

  synchronized String text(int row, int column) {
    cursor.moveTo(cells.start(row, column));
    return cursor.cell();
  }

  synchronized boolean isNumber(int row, int column) {
    return Double.isFinite(parse(row, column));
  }

  private double parse(int row, int column) {
    cursor.moveTo(cells.start(row, column));
    return cursor.kind() == Cell.NUMBER ? cursor.numeral.mean() : Double.NaN;
  }

  synchronized double number(int row, int column) {
    double number = parse(row, column);
    if (!Double.isFinite(number)) {
      String cell = cursor.cell();
      throw problem(
          row,
          "column \"%s\" %s; mend it, start the line with #, or filter the rows with isNumber"
              .formatted(
                  names.all.get(column),
                  cell.isEmpty()
                      ? "is empty"
                      : "holds \"" + cell + "\", which is not a finite number"));
    }
    cells.mark.check(cursor);
    return number;
  }

  synchronized double error(int row, int column, int errorColumn) {
    double mean = number(row, column);
    double error = errorColumn == OWN_ERROR ? cursor.numeral.error() : number(row, errorColumn);
    if (!Double.isFinite(error)) {
      throw problem(
          row, mean + " has no error bar; name the column of errors, or write it as in 0.123(4)");
    }
    if (error < 0) {
      throw problem(row, "the error bar " + error + " is negative");
    }
    return error;
  }

  synchronized Estimate estimate(int row, int column, int errorColumn) {
    @Nullable Estimate[] known =
        estimates.computeIfAbsent(List.of(column, errorColumn), key -> new Estimate[rows()]);
    Estimate estimate = known[row];
    if (estimate == null) {
      estimate = Estimate.of(number(row, column), error(row, column, errorColumn));
      known[row] = estimate;
    }
    return estimate;
  }

  private IllegalArgumentException problem(int row, String cause) {
    return origin.problem(cells.start(row, 0), cause);
  }
}
