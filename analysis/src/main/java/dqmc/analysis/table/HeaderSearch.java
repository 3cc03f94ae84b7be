package dqmc.analysis.table;

import dqmc.analysis.table.FirstRow.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks above the rows for the nearest line that has a name for each column. */
final class HeaderSearch {
  private static final Pattern UNIT = Pattern.compile("[\\[(].*[\\])]|-?");

  private final Sample sample;
  private final int width;

  /** Whether the user has said that there is a header. */
  private final boolean promised;

  HeaderSearch(Sample sample, boolean promised) {
    this.sample = sample;
    this.promised = promised;
    width = sample.width();
  }

  /** The forms of a header, the surest first. */
  Optional<Header> find() {
    Line first = sample.firstRow();
    return withNumbers(Verdict.HEADER)
        .or(this::words)
        .or(() -> afterIndex(first))
        .or(() -> promised ? withNumbers(Verdict.LIKELY_ROW) : Optional.empty())
        .or(() -> comment(first, this::hasNames))
        .or(() -> withNumbers(Verdict.LIKELY_HEADER))
        .or(() -> withOtherDelimiter(first))
        .or(() -> comment(first, line -> line.isWords() && hasSpareNames(line)))
        .or(() -> comment(first, line -> line.filled() == width && (promised || listsSizes(line))))
        .or(() -> Optional.of(first).filter(line -> promised).map(this::sure));
  }

  /** For a table whose first row is known to be no header. */
  Optional<Header> findInComments() {
    Line first = sample.firstRow();
    return comment(first, this::hasNames)
        .or(() -> withOtherDelimiter(first).filter(header -> header.line().comment()));
  }

  static boolean isUnits(Sample sample, Line line) {
    return sample.cells(line).stream().allMatch(cell -> UNIT.matcher(cell).matches());
  }

  private Header sure(Line line) {
    return new Header(line, sample.cursor(), null);
  }

  private boolean hasNames(Line line) {
    return line.isWords() && line.filled() == width;
  }

  private boolean hasSpareNames(Line line) {
    return line.filled() > width && sample.delimiter() != Cursor.SPACES;
  }

  private Optional<Line> nearest(List<Line> lines) {
    return lines.stream()
        .filter(line -> !isUnits(sample, line))
        .findFirst()
        .or(() -> lines.stream().reduce((nearer, farther) -> farther));
  }

  private Optional<Header> words() {
    List<Line> lines =
        sample.above(
            sample.model(),
            line ->
                !line.comment()
                    && line.isWords()
                    && (line.missing() == 0 || line.texts() > sample.model().texts())
                    && (line.filled() == width || hasSpareNames(line)));
    // Words beside "nan" are a row if a line of words alone can be the header.
    return nearest(lines.stream().filter(line -> line.missing() == 0).toList())
        .or(() -> nearest(lines))
        .map(line -> firstCopy(line, lines))
        .map(line -> line.missing() < line.texts() ? sure(line) : doubtful(line));
  }

  private Line firstCopy(Line line, List<Line> nearestFirst) {
    List<String> names = sample.cells(line);
    return nearestFirst.stream()
        .filter(other -> sample.cells(other).equals(names))
        .reduce(line, (nearer, farther) -> farther);
  }

  private Header doubtful(Line line) {
    return new Header(
        line,
        sample.cursor(),
        "it is taken for the header, but may be a row; settle it with header = true or header = false");
  }

  /** The first line that has numbers and the width of a row, as in "beta,4,6". */
  private Optional<Header> withNumbers(Verdict least) {
    Predicate<Line> plain = line -> !line.comment() && line.numbers() > 0 && line.fits(width);
    List<Line> above = sample.above(sample.model(), plain);
    Line line = above.isEmpty() ? sample.model() : above.get(above.size() - 1);
    Verdict verdict = new FirstRow(sample, line).verdict();
    boolean outranked =
        words()
            .filter(
                it ->
                    !promised
                        || line.texts() == 0
                        || verdict != Verdict.HEADER
                        || it.line().start() > line.start())
            .isPresent();
    boolean commented = comment(line, this::hasNames).isPresent();
    if (verdict.compareTo(least) < 0
        || line.filled() < width
        || outranked
        || (commented && !promised && line.texts() == 0)) {
      return Optional.empty();
    }
    return Optional.of(verdict == Verdict.HEADER && !commented ? sure(line) : doubtful(line));
  }

  private Optional<Header> comment(Line first, Predicate<Line> test) {
    return nearest(sample.above(first, line -> line.comment() && test.test(line))).map(this::sure);
  }

  /** As in "# beta 8 12", unless a name would hide the column of that number. */
  private boolean listsSizes(Line line) {
    return hasSizes(sample, line)
        && sample.cells(line).stream()
            .noneMatch(cell -> Cell.isWhole(cell) && Integer.parseInt(cell) <= width);
  }

  static boolean hasSizes(Sample sample, Line line) {
    return line.filled() == sample.width()
        && line.texts() == 1
        && line.numbers() > 1
        && line.numbers() == line.filled() - 1
        && !sample.isNumber(sample.cells(line).get(0))
        && new FirstRow(sample, line).rises();
  }

  /** numpy.savetxt writes the header as it was typed, whatever the delimiter. */
  private Optional<Header> withOtherDelimiter(Line first) {
    List<Cursor> cursors =
        DelimiterSearch.DELIMITERS.stream()
            .map(other -> new Cursor(sample.cursor().text, other))
            .toList();
    for (Line line : sample.above(first, above -> above.texts() > 0 && width > 1)) {
      for (Cursor cursor : cursors) {
        Line cut = Line.read(cursor, line.start());
        if (cut.isWords() && cut.texts() == width) {
          List<String> names = cut.names(cursor);
          names.removeIf(String::isEmpty);
          if (names.size() == width) {
            return Optional.of(new Header(cut, cursor.delimiter, names, line.end(), null));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** pandas and R print no name above the index; pandas puts it on a line of its own. */
  private Optional<Header> afterIndex(Line first) {
    List<Line> above = sample.above(first, line -> !line.comment());
    if (above.size() > 1
        && above.get(0).isWords()
        && isIndented(above.get(1))
        && !isIndented(above.get(0))
        && above.get(0).filled() + above.get(1).filled() == width) {
      return Optional.of(
          indexed(above.get(1), above.get(0).names(sample.cursor()), above.get(0).end(), true));
    }
    if (above.isEmpty() || above.get(0).cells() != width - 1) {
      return Optional.empty();
    }
    Line line = above.get(0);
    List<String> index = sample.rowsBelow(line).stream().map(row -> row.get(0)).toList();
    boolean counts =
        IntStream.range(0, index.size()).allMatch(k -> index.get(k).equals(Integer.toString(k)));
    boolean indented = isIndented(line) && !isIndented(first);
    boolean aligned = line.end() - line.start() == first.end() - first.start();
    boolean quoted =
        Stream.of(line, first).allMatch(it -> sample.cursor().text.charAt(it.start()) == '"');
    if (line.isWords()) {
      boolean sure = indented && (counts || aligned);
      boolean commented = comment(first, this::hasNames).isPresent();
      return sure || (!commented && (indented || counts || quoted))
          ? Optional.of(indexed(line, List.of(""), line.end(), sure))
          : Optional.empty();
    }
    return indented && aligned && index.stream().allMatch(Cell::isWhole)
        ? Optional.of(
            indexed(
                line,
                List.of(""),
                line.end(),
                line.texts() > 0 || new FirstRow(sample, line).countsFromZero()))
        : Optional.empty();
  }

  private Header indexed(Line line, List<String> indexNames, int end, boolean sure) {
    List<String> names = new ArrayList<>(indexNames);
    names.addAll(line.names(sample.cursor()));
    return new Header(
        line,
        sample.delimiter(),
        names,
        end,
        sure
            ? null
            : "it has one name too few, so column 1 is taken for an index without a name; if so, pass header = true, and if not, add the name");
  }

  private boolean isIndented(Line line) {
    return sample.cursor().text.charAt(line.start()) == ' ';
  }
}
