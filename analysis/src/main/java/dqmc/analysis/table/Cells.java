package dqmc.analysis.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where each cell of a table starts in its text. One pass finds that, and checks each row. */
final class Cells {
  /** Stands for a cell that a short row leaves out. */
  private static final int ABSENT = -1;

  private static final Pattern DASHED_ROW = Pattern.compile("(?!.*---)[-\\s,;]++");

  final DecimalMark mark;
  private final Origin origin;
  private final TableShape layout;
  private final int width;
  private final List<String> warnings;
  private final BitSet withNumbers = new BitSet();
  private final BitSet withText = new BitSet();
  private int[] starts;
  private int rows;

  // Of the line that is being read.
  private final Cursor cursor;
  private int column;
  private boolean quoteWarned;

  Cells(Origin origin, TableShape layout, @Nullable Character decimal, List<String> warnings) {
    this.origin = origin;
    this.layout = layout;
    this.warnings = warnings;
    width = layout.width();
    mark = new DecimalMark(origin, decimal);
    cursor = newCursor();
    long lines = origin.lineAt(origin.text().length());
    starts = new int[(int) Math.min(lines * width, origin.text().length()) + width];
    readRows();
  }

  int rows() {
    return rows;
  }

  boolean hasNumbers() {
    return !withNumbers.isEmpty();
  }

  Cursor newCursor() {
    return new Cursor(origin.text(), layout.delimiter());
  }

  /** Where a cell starts; one that is absent is the empty cell at the end of the text. */
  int start(int row, int column) {
    int start = starts[row * width + column];
    return start == ABSENT ? origin.text().length() : start;
  }

  private void readRows() {
    RepeatedHeaders blocks = new RepeatedHeaders(origin, layout.header(), warnings);
    Consumer<Cell> visitor = this::visit;
    Line model = layout.sample().model();
    // Where every row ends in a delimiter, that one does not stand for an empty cell.
    int closing =
        layout.sample().below(model).stream()
                    .allMatch(row -> row.filled() < width || row.cells() > width)
                && model.cells() > width
            ? 1
            : 0;
    Line shortest = null;
    for (int offset = layout.start(); offset < origin.text().length(); ) {
      column = 0;
      Line line = Line.read(cursor, offset, visitor);
      offset = line.end();
      if (line.comment()) {
        blocks.comment(line);
      } else if (isBlank(line)) {
        blocks.blank();
      } else if (line.texts() <= model.texts() || !blocks.repeatsHeader(line.start())) {
        blocks.row();
        if (line.filled() > width
            || (line.cells() < width && layout.delimiter() == Cursor.SPACES)) {
          throw wrongLength(origin, layout, line);
        }
        if (line.filled() < width
            && line.cells() - closing < (shortest == null ? width : shortest.cells() - closing)) {
          shortest = line;
        }
        addRow(line);
      }
    }
    if (shortest != null) {
      checkShort(shortest, Math.max(shortest.filled(), shortest.cells() - closing));
    }
  }

  private void visit(Cell kind) {
    if (column < width) {
      starts[rows * width + column] = cursor.start();
      if (kind == Cell.NUMBER) {
        mark.observe(cursor);
        withNumbers.set(column);
      } else if (kind == Cell.TEXT) {
        withText.set(column);
        checkQuote();
      }
    }
    column++;
  }

  /** Two stray quotes, such as ditto marks, would hide the rows between them. */
  private void checkQuote() {
    if (!quoteWarned
        && cursor.spansLines()
        && cursor.cell().chars().filter(c -> c == layout.delimiter()).count() >= width - 1) {
      quoteWarned = true;
      warnings.add(
          origin.message(
              cursor.start(),
              "a quoted cell runs on over lines that may be rows; if they are, remove the quote"));
    }
  }

  /** A short dash in each column is a row of missing values, and no ruled line. */
  private boolean isBlank(Line line) {
    if (!line.isVoid()) {
      return width > 1
          && line.cells() == 1
          && line.missing() == 1
          && origin.text().startsWith("\"\"", line.start());
    }
    return line.filled() != width
        || !DASHED_ROW.matcher(origin.text()).region(line.start(), line.end() - 1).matches();
  }

  private void addRow(Line line) {
    int end = ++rows * width;
    if (line.cells() < width) {
      Arrays.fill(starts, end - width + line.cells(), end, ABSENT);
    }
    if (end + width > starts.length) {
      // Only short rows can give a table many more cells than its text has characters.
      if (end > 2L * origin.text().length() + (1 << 20)) {
        throw wrongLength(origin, layout, line);
      }
      starts = Arrays.copyOf(starts, end + end / 2 + width);
    }
  }

  /** Nothing tells which value a short row lacks, so it may leave out only notes at its end. */
  private void checkShort(Line line, int cells) {
    if (withNumbers.nextSetBit(cells) >= 0) {
      throw wrongLength(origin, layout, line);
    }
    if (withText.nextClearBit(cells) < width) {
      warnings.add(
          origin.message(
              line.start(),
              "it has %d values for %d names, so the last columns are taken to be empty; if others are, mend the header"
                  .formatted(cells, width)));
    }
  }

  static IllegalArgumentException wrongLength(Origin origin, TableShape layout, Line line) {
    String advice =
        switch (layout.delimiter()) {
          case '\t' -> ", or pass delimiter = ' ' if the tabs only align the columns";
          case ',' -> ", and with decimal commas use ; between the values";
          default -> "";
        };
    return origin.problem(
        line.start(),
        "it has %d values, but there are %d columns; write nan for a missing value, start a line that is no data with #%s"
            .formatted(line.filled(), layout.width(), advice));
  }
}
