package dqmc.analysis.table;

import org.jspecify.annotations.Nullable;

/** Tells a decimal mark from a thousands mark, by the other numbers of the file. */
final class DecimalMark {
  private final Origin origin;
  private final @Nullable Character given;

  /** The first cell that can only have a decimal point, and the first with a decimal comma. */
  private int point = -1;

  private int comma = -1;

  DecimalMark(Origin origin, @Nullable Character given) {
    this.origin = origin;
    this.given = given;
  }

  /** Takes note of the number under the cursor. */
  void observe(Cursor cursor) {
    if (!cursor.numeral.couldBeThousands()) {
      point = point < 0 && cursor.numeral.has('.') ? cursor.start() : point;
      comma = comma < 0 && cursor.numeral.has(',') ? cursor.start() : comma;
    }
  }

  void check(Cursor cursor) {
    if (cursor.numeral.has('.')) {
      check(cursor, '.', ',', point >= 0 || cursor.delimiter != ';', comma);
    }
    if (cursor.numeral.has(',')) {
      check(cursor, ',', '.', comma >= 0, point);
    }
  }

  private void check(Cursor cursor, char mark, char other, boolean established, int witness) {
    if (given != null ? given == other : witness >= 0) {
      throw origin.problem(
          cursor.start(),
          "%s has '%c', but the decimal mark is '%c'%s; use one mark, and none between thousands"
              .formatted(
                  cursor.cell(),
                  mark,
                  other,
                  given == null ? quote(witness, cursor.delimiter) : ""));
    }
    if (given == null && !established) {
      throw origin.problem(
          cursor.start(),
          "%s is ambiguous: '%c' may mark decimals or thousands; if decimals, read the table with decimal = '%c'"
              .formatted(cursor.cell(), mark, mark));
    }
  }

  private String quote(int offset, char delimiter) {
    Cursor cursor = new Cursor(origin.text(), delimiter);
    cursor.moveTo(offset);
    return " (line " + origin.lineAt(offset) + " has " + cursor.cell() + ")";
  }
}
