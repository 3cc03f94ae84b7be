package dqmc.analysis.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A line of a text, and how many cells of each kind it has.
 *
 * @param end where the next line starts
 * @param filled the cells without the empty ones at the end
 */
record Line(
    int start,
    int end,
    boolean comment,
    int cells,
    int filled,
    int numbers,
    int missing,
    int texts) {

  /** Tells the visitor of each cell while the cursor is on it. */
  static Line read(Cursor cursor, int start, Consumer<Cell> visitor) {
    boolean comment = cursor.startLine(start);
    int cells = 0;
    int filled = 0;
    int numbers = 0;
    int missing = 0;
    int texts = 0;
    while (cursor.next()) {
      Cell kind = cursor.kind();
      cells++;
      filled = kind == Cell.EMPTY ? filled : cells;
      numbers += kind == Cell.NUMBER ? 1 : 0;
      missing += kind == Cell.MISSING ? 1 : 0;
      texts += kind == Cell.TEXT ? 1 : 0;
      if (!comment) {
        visitor.accept(kind);
      }
    }
    // Excel's note of the delimiter counts as a blank line.
    if (texts > 0
        && cursor.nextLine() - start == "sep=;\n".length()
        && cursor.text.startsWith("sep=", start)) {
      filled = 0;
      texts = 0;
    }
    // This is how pandas writes a missing value in a table of one column.
    if (cells == 1 && filled == 0 && cursor.text.startsWith("\"\"", start)) {
      filled = 1;
      missing = 1;
    }
    return new Line(start, cursor.nextLine(), comment, cells, filled, numbers, missing, texts);
  }

  static Line read(Cursor cursor, int start) {
    return read(cursor, start, kind -> {});
  }

  int values() {
    return numbers + missing;
  }

  /** Blank, or a ruled line. */
  boolean isVoid() {
    return values() + texts == 0;
  }

  boolean isWords() {
    return numbers == 0 && texts > 0;
  }

  boolean fits(int width) {
    return filled <= width && width <= cells;
  }

  /** The text of the first cells. */
  List<String> split(Cursor cursor, int limit) {
    List<String> result = new ArrayList<>();
    cursor.startLine(start);
    while (result.size() < Math.min(limit, filled) && cursor.next()) {
      result.add(cursor.cell());
    }
    return result;
  }

  /** The cells as names, which commas may separate where spaces separate the numbers. */
  List<String> names(Cursor cursor) {
    List<String> names = split(cursor, filled);
    if (cursor.delimiter == Cursor.SPACES) {
      names.replaceAll(
          name ->
              name.endsWith(",") || name.endsWith(";")
                  ? Cell.clean(name.substring(0, name.length() - 1))
                  : name);
    }
    return names;
  }
}
