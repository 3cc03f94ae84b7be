package dqmc.analysis.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tries each delimiter, and keeps the one that explains most. */
final class DelimiterSearch {
  /** In the order in which they win a tie. */
  static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',', Cursor.SPACES);

  /** With a header, one column of decimal commas outweighs two of whole numbers. */
  private static final double HEADER_WEIGHT = 2.5;

  private static final Pattern SEVERAL_NUMBERS =
      Pattern.compile("[\\d.,eE+-]++[ ;|]++[+-]?[\\d.]|[\\d.+-]++,[\\d.+-]++,");
  private static final Pattern FRACTION = Pattern.compile("\\d+(?:\\(\\d+\\))?(?:[eE][+-]?\\d+)?");

  private final Origin origin;
  private final List<String> warnings;
  private final Map<Character, TableShape> layouts = new LinkedHashMap<>();

  DelimiterSearch(Origin origin, @Nullable Boolean hasHeader, List<String> warnings) {
    this.origin = origin;
    this.warnings = warnings;
    for (char delimiter : DELIMITERS) {
      // Tabs always compete: with them a lone column can have spaces in its name.
      if (delimiter == '\t'
          || delimiter == Cursor.SPACES
          || origin.text().indexOf(delimiter) >= 0) {
        TableShape.of(origin.text(), delimiter, hasHeader)
            .ifPresent(layout -> layouts.put(delimiter, layout));
      }
    }
  }

  Optional<TableShape> find(@Nullable Character decimal) {
    return layouts.values().stream()
        .reduce((a, b) -> score(b) > score(a) ? b : a)
        .map(this::settleTabs)
        .map(best -> settleComma(best, decimal));
  }

  /** The values in rows that fit. */
  private static double score(TableShape layout) {
    Sample sample = layout.sample();
    double score = 0;
    for (Line row : layout.rows()) {
      boolean lacksOnlyNotes =
          layout.delimiter() != Cursor.SPACES
              && row.filled() < layout.width()
              && row.numbers() >= sample.model().numbers();
      boolean fits = (row.fits(layout.width()) || lacksOnlyNotes) && !holdsSeveral(sample, row);
      score += (row.numbers() + 0.5 * row.missing()) * (fits ? 1 : 0.01);
    }
    Header header = layout.header();
    boolean vouches =
        header != null
            && header.doubt() == null
            && (header.delimiter() == layout.delimiter() || layout.delimiter() != ',')
            && !holdsSeveral(sample, header.line());
    return vouches ? HEADER_WEIGHT * score : score;
  }

  private static boolean holdsSeveral(Sample sample, Line line) {
    return line.texts() > 0
        && sample.cells(line).stream()
            .anyMatch(cell -> SEVERAL_NUMBERS.matcher(cell).lookingAt() && !sample.isNumber(cell));
  }

  /** Two tabs may enclose an empty cell, or only align the next one. */
  private TableShape settleTabs(TableShape best) {
    TableShape spaces = layouts.get(Cursor.SPACES);
    if (best.delimiter() != '\t'
        || spaces == null
        || spaces.width() >= best.width()
        || score(spaces) < score(best)) {
      return best;
    }
    Header header = best.header();
    boolean ragged = best.rows().stream().anyMatch(row -> row.cells() < best.width());
    if (ragged || (header != null && header.names().lastIndexOf("") > 0)) {
      return spaces;
    }
    if (header == null) {
      warnings.add(
          origin.message(
              best.start(),
              "tabs in a row are taken to enclose empty cells; if so, pass delimiter = '\\t', and if they only align the columns, delimiter = ' '"));
    }
    return best;
  }

  /** 1,25 on each line may be one number or two. */
  private TableShape settleComma(TableShape best, @Nullable Character decimal) {
    TableShape two = layouts.get(',');
    TableShape one = best.width() == 1 ? best : layouts.get('\t');
    if (two == null
        || one == null
        || one.width() != 1
        || !mayCutDecimals(two)
        || hasTwoNames(two)) {
      return best;
    }
    if (decimal != null) {
      return decimal == ',' ? one : two;
    }
    List<List<String>> rows = numericRows(two);
    // Whole numbers are not written as -0 or 05, and rarely are all 0.
    boolean likeDecimals =
        rows.stream().filter(row -> row.size() == 2).allMatch(row -> row.get(0).equals("0"))
            || rows.stream()
                .anyMatch(
                    row ->
                        row.get(0).equals("-0")
                            || (row.size() == 2 && row.get(1).matches("0\\d.*")));
    TableShape chosen = rows.stream().anyMatch(row -> row.size() == 1) ? one : best;
    Header header = chosen.header();
    boolean oneName =
        header != null && !header.line().comment() && !header.names().get(0).contains(" ");
    if (chosen.width() == 1 && (likeDecimals || oneName)) {
      return chosen;
    }
    String doubt =
        "the comma is ambiguous%s; for one column of decimals pass decimal = ',', and for two of whole numbers delimiter = ','";
    if (likeDecimals) {
      throw origin.problem(chosen.start(), doubt.formatted(""));
    }
    warnings.add(
        origin.message(
            chosen.start(),
            doubt.formatted(
                chosen.width() == 1
                    ? ", and is taken for a decimal mark"
                    : ", and is taken for a delimiter")));
    return chosen;
  }

  private static boolean hasTwoNames(TableShape layout) {
    Header header = layout.header();
    return header != null
        && header.delimiter() == ','
        && header.doubt() == null
        && header.line().filled() > 1
        && (header.line().texts() > 0 || header.names().get(0).isEmpty());
  }

  private static List<List<String>> numericRows(TableShape layout) {
    return layout.rows().stream()
        .filter(row -> row.numbers() > 0)
        .map(layout.sample()::cells)
        .toList();
  }

  private boolean mayCutDecimals(TableShape layout) {
    return layout.width() == 2
        && layout.rows().stream()
            .filter(row -> row.numbers() > 0)
            .allMatch(row -> mayBeOneNumber(layout, row));
  }

  private boolean mayBeOneNumber(TableShape layout, Line row) {
    List<String> cells = layout.sample().cells(row);
    String text = origin.text();
    return Cell.consistsOf(cells.get(0), "+-0123456789")
        && (row.cells() == 1
            || (cells.size() == 2
                && FRACTION.matcher(cells.get(1)).matches()
                && text.startsWith(cells.get(1), text.indexOf(',', row.start()) + 1)));
  }
}
