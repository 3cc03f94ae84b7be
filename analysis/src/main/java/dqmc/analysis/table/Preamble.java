package dqmc.analysis.table;

import dqmc.analysis.table.FirstRow.Verdict;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Accounts for the top of a table: lines that were passed over, and a first row in doubt. */
final class Preamble {
  private Preamble() {}

  static List<String> warnings(
      Origin origin, TableShape layout, int rows, @Nullable Boolean hasHeader) {
    List<String> warnings = new ArrayList<>();
    List<Line> lost = lost(origin, layout, rows);
    if (!lost.isEmpty()) {
      warnings.add(
          origin.message(
              lost.get(0).start(),
              "it is passed over%s, being neither the header nor one of the rows of %d values; mend it, or start it with #"
                  .formatted(
                      lost.size() > 1 ? " with " + (lost.size() - 1) + " more" : "",
                      layout.width())));
    }
    if (hasHeader != null) {
      return warnings;
    }
    Header header = layout.header();
    Sample sample = layout.sample();
    Line first = Line.read(sample.cursor(), layout.start());
    if (header != null && header.doubt() != null) {
      warnings.add(origin.message(header.line().start(), header.doubt()));
    } else {
      FirstRow row = new FirstRow(sample, first);
      boolean noPlainHeader = header == null || header.line().comment();
      if (noPlainHeader
          ? row.verdict() != Verdict.ROW || (rows > 2 && row.counts(rows - 1))
          : first.texts() > 0 && row.verdict() == Verdict.HEADER) {
        warnings.add(
            origin.message(
                first.start(),
                "it is taken for a row, but may be a header; settle it with header = true or header = false"));
      }
    }
    if (header == null) {
      sample.above(first, line -> line.comment() && HeaderSearch.hasSizes(sample, line)).stream()
          .limit(1)
          .map(
              line ->
                  origin.message(
                      line.start(),
                      "it is taken for a comment, but may be the header; settle it with header = true or header = false"))
          .forEach(warnings::add);
    }
    return warnings;
  }

  /** The lines above the rows that are not plainly a title or the count of the rows. */
  private static List<Line> lost(Origin origin, TableShape layout, int rows) {
    Header header = layout.header();
    Sample sample = layout.sample();
    int end = (header == null || header.line().comment()) ? layout.start() : header.line().start();
    List<Line> lost = new ArrayList<>();
    for (Line line : sample.lines().stream().filter(above -> above.start() < end).toList()) {
      boolean title =
          header != null
              && line.start() < header.line().start()
              && line.values() < line.texts()
              && line.filled() != layout.width();
      if (line.comment()
          || title
          || (line.isWords() && header != null && HeaderSearch.isUnits(sample, line))
          || (line.texts() == 0 && new FirstRow(sample, line).counts(rows))) {
        continue;
      }
      // Only one line, which could be a count, may stand between the rows and no header.
      boolean mayCount =
          header == null
              && lost.stream().allMatch(above -> above.texts() > 0)
              && Cell.isWhole(sample.cells(line).get(0))
              && (layout.delimiter() == Cursor.SPACES || line.filled() == 1);
      boolean belowHeader =
          header == null
              ? line.texts() == 0
              : line.start() > header.line().start() && line.values() >= line.texts();
      if (belowHeader && !mayCount) {
        throw Cells.wrongLength(origin, layout, line);
      }
      lost.add(line);
    }
    return lost;
  }
}
