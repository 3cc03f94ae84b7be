package dqmc.analysis.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Watches the lines between the rows for a header, which must be the same as the first. */
final class RepeatedHeaders {
  private static final Pattern PROSE = Pattern.compile("\\p{L}[\\p{Ll} ]++[.:]?");

  private static final int MOST_REMEMBERED = 100;

  private enum Meaning {
    SAME_HEADER,
    OTHER_HEADER,
    MAY_BE_HEADER,
    PROSE,
    REMARK
  }

  private final Map<String, Meaning> meanings = new HashMap<>();
  private final Origin origin;
  private final Cursor cursor;
  private final List<String> names;
  private final Set<String> known;
  private final boolean hasWords;
  private final boolean hasNumbers;
  private final List<String> warnings;
  private boolean warned;

  // What has been seen since the last row.
  private boolean blank;
  private boolean repeated;
  private @Nullable Line changed;
  private @Nullable Line suspect;

  RepeatedHeaders(Origin origin, @Nullable Header header, List<String> warnings) {
    this.origin = origin;
    this.warnings = warnings;
    cursor = new Cursor(origin.text(), header == null ? Cursor.SPACES : header.delimiter());
    names = header == null ? List.of() : names(header.line());
    known = new HashSet<>(names);
    hasWords = header != null && header.line().texts() > 0;
    hasNumbers = header != null && header.line().numbers() > 0;
  }

  private List<String> names(Line line) {
    List<String> cells = line.names(cursor);
    cells.removeIf(String::isEmpty);
    return cells;
  }

  void blank() {
    blank = true;
  }

  void comment(Line comment) {
    if (hasWords && comment.texts() > 0) {
      // RepeatedHeaders repeat their comments, so a judgment is kept for the next block.
      if (meanings.size() > MOST_REMEMBERED) {
        meanings.clear();
      }
      String text = origin.text().substring(comment.start(), comment.end() - 1);
      switch (meanings.computeIfAbsent(text, key -> meaning(Line.read(cursor, comment.start())))) {
        case SAME_HEADER -> repeated = true;
        case OTHER_HEADER -> changed = comment;
        case MAY_BE_HEADER -> suspect = comment;
        case PROSE -> suspect = blank ? comment : suspect;
        case REMARK -> {}
      }
    }
  }

  private Meaning meaning(Line line) {
    List<String> cells = names(line);
    if (cells.equals(names)) {
      return Meaning.SAME_HEADER;
    }
    // Settings such as "L = 8" or "L=8 U=4" label a block of the same columns.
    if (cells.size() != names.size()
        || cells.contains("=")
        || cells.get(0).contains("=")
        || (line.numbers() > 0 && !hasNumbers)) {
      return Meaning.REMARK;
    }
    boolean prose = isProse(String.join(" ", cells));
    boolean shares = cells.stream().anyMatch(known::contains);
    if (prose ? cells.get(0).equals(names.get(0)) : shares) {
      return Meaning.OTHER_HEADER;
    }
    return prose && !shares ? Meaning.PROSE : Meaning.MAY_BE_HEADER;
  }

  private static boolean isProse(String words) {
    return words.length() > 5 && PROSE.matcher(words).matches();
  }

  /** For a line that is no comment, and has more words than a row. */
  boolean repeatsHeader(int start) {
    if (!hasWords) {
      return false;
    }
    Line line = Line.read(cursor, start);
    if (line.numbers() > 0 && !hasNumbers) {
      return false;
    }
    List<String> cells = names(line);
    if (cells.equals(names)) {
      repeated = true;
      return true;
    }
    if (line.isWords()
        ? cells.stream().anyMatch(known::contains)
        : hasNumbers && cells.indexOf(names.get(0)) == 0) {
      throw change(line);
    }
    return false;
  }

  void row() {
    if (!repeated && changed != null) {
      throw change(changed);
    }
    if (!repeated && suspect != null && !warned) {
      warned = true;
      warnings.add(
          origin.message(
              suspect.start(),
              "it is taken for a comment, but may be the header of other columns; if so, split the file there, and if not, remove it"));
    }
    blank = false;
    repeated = false;
    changed = null;
    suspect = null;
  }

  private IllegalArgumentException change(Line line) {
    return origin.problem(
        line.start(),
        "the header changes from \"%s\" to \"%s\"; split the file there%s"
            .formatted(
                String.join(" ", names),
                String.join(" ", names(line)),
                line.comment() ? ", or remove the comment if it is no header" : ""));
  }
}
