package dqmc.analysis.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Walks over the cells of a text. A CSV library would make objects of each row and cell; with this
 * a table keeps only its text and where each cell starts.
 */
final class Cursor {
  /** Stands for any run of white space. */
  static final char SPACES = ' ';

  /** A # that starts a spreadsheet's error or overflow, and so no comment. */
  private static final Pattern HASH_CELL =
      Pattern.compile(Cell.SPREADSHEET_ERROR + "(?! +\\p{Ll}{4})(?![^\\s,;|\"])|#{3,}+[,;\t]-?\\d");

  private static final Pattern PLUS_MINUS =
      Pattern.compile("(?:\\h++(?:\u00b1|\\+/?-)|(?<=\u00b1|\\+/?-))\\h++[^\\s#]\\S*+");

  private static final Pattern REMARK = Pattern.compile("(?<=\\d)\\s++#.*");

  final String text;
  final char delimiter;

  /** The value of the present cell, once {@link #kind} has found it to be a number. */
  final Numeral numeral = new Numeral();

  private final Matcher hashCell;
  private final Matcher plusMinus;
  private boolean comment;
  private boolean more;
  private int position;
  private int start;
  private int end;

  /** Just after the closing quote of the present cell, or its start if it has none. */
  private int quoted;

  Cursor(String text, char delimiter) {
    this.text = text;
    this.delimiter = delimiter;
    hashCell = HASH_CELL.matcher(text);
    plusMinus = PLUS_MINUS.matcher(text).useTransparentBounds(true);
  }

  /** Goes before the first cell of a line, and tells whether the line is a comment. */
  boolean startLine(int offset) {
    more = true;
    position = skipSpaces(offset);
    int sign = at(position) == '"' ? skipSpaces(position + 1) : position;
    char c = at(sign);
    comment = startsRemark(sign) || c == '%' || c == '!' || (c == '/' && at(sign + 1) == '/');
    if (comment && sign == position) {
      while (at(position) == c) {
        position++;
      }
    }
    return comment;
  }

  /** Goes to the next cell of the line, if there is one. */
  boolean next() {
    position = skipSpaces(position);
    if (delimiter == SPACES && (at(position) == '\n' || startsRemark(position))) {
      more = false;
      position = endOfLine(position);
    }
    if (!more) {
      return false;
    }
    moveTo(position);
    more = at(end) != '\n';
    position = more && delimiter != SPACES ? end + 1 : end;
    return true;
  }

  /** Goes to the cell that had this {@link #start}. */
  void moveTo(int offset) {
    start = offset;
    quoted = at(start) == '"' ? afterQuote() : start;
    end = quoted;
    if (delimiter != SPACES) {
      while (at(end) != delimiter && at(end) != '\n') {
        end++;
      }
    } else if (quoted == start) {
      while (!Cell.isSpace(at(end))) {
        end++;
      }
      if (mayHaveErrorBar() && plusMinus.region(end, text.length()).lookingAt()) {
        end = plusMinus.end();
      }
    }
  }

  int start() {
    return start;
  }

  /** Once {@link #next} has found no more cells. */
  int nextLine() {
    return position + 1;
  }

  /** Whether the present cell has quotes around a line break. */
  boolean spansLines() {
    return quoted > start && lineEndsBefore(quoted);
  }

  Cell kind() {
    int quote = quoted == end && end > start ? 1 : 0;
    if (numeral.read(text, start + quote, end - quote)) {
      return Cell.NUMBER;
    }
    String cell = cell();
    return numeral.read(cell, 0, cell.length()) ? Cell.NUMBER : Cell.of(cell);
  }

  String cell() {
    String cell = text.substring(quoted, end);
    if (quoted > start) {
      cell = text.substring(start + 1, quoted - 1).replace("\"\"", "\"") + cell;
      cell = comment ? cell.replaceFirst("^\\s*(?:#+|%+|//|!)", "") : cell;
    }
    return Cell.clean(cell.indexOf('#') > 0 ? REMARK.matcher(cell).replaceFirst("") : cell);
  }

  /** A stray quote is a plain character: it must not swallow the lines after it. */
  private int afterQuote() {
    int close = text.indexOf('"', start + 1);
    while (close >= 0 && at(close + 1) == '"') {
      close = text.indexOf('"', close + 2);
    }
    if (close < 0) {
      return start;
    }
    char after = at(skipSpaces(close + 1));
    boolean maySpan = !comment && delimiter != SPACES && (after == delimiter || after == '\n');
    return maySpan || !lineEndsBefore(close) ? close + 1 : start;
  }

  private boolean lineEndsBefore(int limit) {
    int i = start;
    while (i < limit && text.charAt(i) != '\n') {
      i++;
    }
    return i < limit;
  }

  /** Spares most cells the pattern. */
  private boolean mayHaveErrorBar() {
    int next = skipSpaces(end);
    return at(end - 1) == '-'
        || at(end - 1) == '\u00b1'
        || at(next) == '\u00b1'
        || text.startsWith("+-", next)
        || text.startsWith("+/-", next);
  }

  private boolean startsRemark(int offset) {
    return at(offset) == '#' && !hashCell.region(offset, text.length()).lookingAt();
  }

  private int endOfLine(int offset) {
    int found = text.indexOf('\n', offset);
    return found < 0 ? text.length() : found;
  }

  private int skipSpaces(int offset) {
    int i = offset;
    for (char c = at(i); c != '\n' && Cell.isSpace(c); c = at(++i)) {
      if (c == delimiter && delimiter != SPACES) {
        break;
      }
    }
    return i;
  }

  private char at(int offset) {
    return offset < text.length() ? text.charAt(offset) : '\n';
  }
}
