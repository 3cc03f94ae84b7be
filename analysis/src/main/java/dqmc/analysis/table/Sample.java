package dqmc.analysis.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * The first lines of a text, cut with one delimiter. The layout is judged from them alone.
 *
 * @param lines all but the blank and the ruled ones
 * @param width the usual number of cells in a row
 * @param model the first row of the usual form
 */
record Sample(Cursor cursor, List<Line> lines, int width, Line model) {
  private static final int MOST_LINES = 2000;
  private static final int FEWEST_LINES = 20;
  private static final int MOST_CHARACTERS = 1 << 20;

  /** No judgment needs more of a long row. */
  private static final int MOST_CELLS = 64;

  /** Empty if no line holds a value. */
  static Optional<Sample> of(String text, char delimiter) {
    Cursor cursor = new Cursor(text, delimiter);
    List<Line> lines = firstLines(cursor);
    List<Line> rows = lines.stream().filter(line -> !line.comment() && line.values() > 0).toList();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    int cells = usual(rows, Line::cells);
    List<Line> alike = rows.stream().filter(row -> row.cells() == cells).toList();
    int texts = -usual(alike, row -> -row.texts());
    List<Line> typical = alike.stream().filter(row -> row.texts() <= texts).toList();
    int width = typical.stream().mapToInt(Line::filled).max().orElseThrow();
    return rows.stream()
        .filter(row -> row.filled() == width && row.texts() <= texts)
        .findFirst()
        .map(model -> new Sample(cursor, lines, width, model));
  }

  private static List<Line> firstLines(Cursor cursor) {
    List<Line> lines = new ArrayList<>();
    int plain = 0;
    int characters = 0;
    int offset = 0;
    while (offset < cursor.text.length()
        && plain < MOST_LINES
        && (plain < FEWEST_LINES || characters < MOST_CHARACTERS)) {
      Line line = Line.read(cursor, offset);
      offset = line.end();
      if (line.isVoid() || (line.comment() && line.texts() == 0)) {
        continue;
      }
      if (!line.comment()) {
        plain++;
        characters += line.end() - line.start();
      } else if (lines.size() - plain > MOST_LINES && lines.get(lines.size() - 1).comment()) {
        // Of a very long run of comments only the last can still be the header.
        lines.remove(lines.size() - 1);
      }
      lines.add(line);
    }
    return lines;
  }

  /** Rows of numbers count for more than settings such as "beta 4". A tie goes to the larger. */
  private static int usual(List<Line> rows, ToIntFunction<Line> property) {
    Map<Integer, Integer> weights = new TreeMap<>();
    for (Line row : rows) {
      int weight = Math.min(row.values(), 2) * (row.texts() == 0 ? 3 : 1);
      weights.merge(property.applyAsInt(row), weight, Integer::sum);
    }
    return weights.entrySet().stream()
        .reduce((a, b) -> b.getValue() >= a.getValue() ? b : a)
        .orElseThrow()
        .getKey();
  }

  char delimiter() {
    return cursor.delimiter;
  }

  /** The lines above another, the nearest first. */
  List<Line> above(Line line, Predicate<Line> test) {
    return lines.stream()
        .filter(other -> other.start() < line.start() && test.test(other))
        .sorted((a, b) -> Integer.compare(b.start(), a.start()))
        .toList();
  }

  /** The lines below another that are no comments. */
  List<Line> below(Line line) {
    return lines.stream()
        .filter(other -> other.start() > line.start() && !other.comment())
        .toList();
  }

  List<String> cells(Line line) {
    return line.split(cursor, MOST_CELLS);
  }

  /** The cells of each row below a line. */
  List<List<String>> rowsBelow(Line line) {
    return below(line).stream().filter(row -> row.numbers() > 0).map(this::cells).toList();
  }

  /** The number in a cell, or NaN. */
  double number(String cell) {
    return cursor.numeral.read(cell, 0, cell.length()) ? cursor.numeral.mean() : Double.NaN;
  }

  boolean isNumber(String cell) {
    return !Double.isNaN(number(cell));
  }

  /** The first line that can be a row. It may have a note or a bad cell that the model has not. */
  Line firstRow() {
    return lines.stream()
        .filter(line -> !line.comment() && line.values() > 0)
        .filter(
            line ->
                line.fits(width)
                    || (delimiter() != Cursor.SPACES
                        && line.values() == model.values()
                        && line.filled() - width == line.texts() - model.texts()
                        && line.filled() > width))
        .findFirst()
        .orElse(model);
  }
}
