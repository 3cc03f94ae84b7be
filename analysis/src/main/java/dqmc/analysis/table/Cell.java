package dqmc.analysis.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of a cell stands for. */
enum Cell {
  EMPTY,
  NUMBER,
  /** What programs write for a number that they do not have. */
  MISSING,
  /** A piece of a ruled line or a Markdown fence, or a dash for a missing number. */
  DASHES,
  TEXT;

  /** As in #N/A, #DIV/0! and #NAME?, in the spreadsheet's language. */
  static final String SPREADSHEET_ERROR =
      "#(?:\\p{Lu}/\\p{Lu}|NV|[\u00a1\u00bf]?\\p{Lu}[\\p{Lu}/0_]{1,15}[!?])";

  private static final Set<String> MISSING_WORDS =
      Set.of(
          "nan inf infinity na n/a n.a. <na> nat null none missing undefined indeterminate ? \u221e \u2014"
              .split(" "));

  /** Also the overflows of Fortran and Excel, and the spellings of Windows and LibreOffice. */
  private static final Pattern MISSING_CODE =
      Pattern.compile(
          SPREADSHEET_ERROR + "|\\*+|#{3,}|[+-]?(?:1\\.#[A-Z]+\\d*|nan\\(\\w*\\))|Err:\\d+");

  private static final int LONGEST_MISSING = 40;

  /** For a clean cell that is no number. */
  static Cell of(String cell) {
    if (cell.isEmpty()) {
      return EMPTY;
    }
    if (consistsOf(cell, "-=+|:_,; `")) {
      return DASHES;
    }
    if (cell.length() < LONGEST_MISSING) {
      char first = cell.charAt(0);
      String unsigned = first == '+' || first == '-' ? cell.substring(1) : cell;
      if (MISSING_WORDS.contains(unsigned.toLowerCase(Locale.ROOT))
          || ("#*+-1nE".indexOf(first) >= 0 && MISSING_CODE.matcher(cell).matches())) {
        return MISSING;
      }
    }
    return TEXT;
  }

  static boolean consistsOf(String cell, String characters) {
    for (int i = 0; i < cell.length(); i++) {
      if (characters.indexOf(cell.charAt(i)) < 0) {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  /** Written as a count is, with digits only. */
  static boolean isWhole(String cell) {
    return cell.length() < 10 && consistsOf(cell, "0123456789");
  }

  static boolean isSpace(char c) {
    return c < 128 ? c == ' ' || (c >= '\t' && c <= '\r') : Character.isSpaceChar(c);
  }

  /** Without the spaces, quotes and typographic signs that editors add. */
  static String clean(String cell) {
    String plain = isPlain(cell) ? cell : plain(cell);
    int quote = plain.startsWith("=") ? 1 : 0;
    if (plain.length() > quote + 1 && plain.charAt(quote) == '"' && plain.endsWith("\"")) {
      plain = plain.substring(quote + 1, plain.length() - 1);
    }
    if (plain.startsWith("'")) {
      plain = plain.substring(1);
      plain = plain.endsWith("'") ? plain.substring(0, plain.length() - 1) : plain;
    }
    return plain.strip();
  }

  private static boolean isPlain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) <= ' ' || cell.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  private static String plain(String cell) {
    StringBuilder plain = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (isSpace(c)) {
        if (i > 0 && !isSpace(cell.charAt(i - 1))) {
          plain.append(' ');
        }
      } else if (c < 128 || Character.getType(c) != Character.FORMAT) {
        plain.append(c == '\u2212' || c == '\u2013' ? '-' : c);
      }
    }
    return plain.toString().strip();
  }
}
