package dqmc.analysis.table;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a column by its name or its number. */
final class ColumnNames {
  private static final int MOST_SHOWN = 50;
  private static final Pattern FILLER = Pattern.compile("[ _-]|[,;]$");

  private enum Spelling {
    EXACT,
    ANY_CASE,
    LOOSE;

    String of(String name) {
      return switch (this) {
        case EXACT -> name;
        case ANY_CASE -> name.toLowerCase(Locale.ROOT);
        case LOOSE ->
            FILLER
                .matcher(ANY_CASE.of(Normalizer.normalize(name, Normalizer.Form.NFKC)))
                .replaceAll("");
      };
    }
  }

  /** The first two columns that a name fits; the same twice if it fits only one. */
  private record Match(int first, int second) {}

  final List<String> all;
  private final String source;
  private final List<String> header;
  private final Map<Spelling, Map<String, Match>> matches = new ConcurrentHashMap<>();

  ColumnNames(String source, @Nullable Header header, int width) {
    this.source = source;
    this.header = header == null ? List.of() : List.copyOf(header.names());
    all = header == null ? new LazyList<>(width, k -> Integer.toString(k + 1)) : this.header;
  }

  /** Counted from 0. A name that is itself a number comes before the column of that number. */
  int indexOf(String column) {
    String name = column.strip();
    for (Spelling spelling : Spelling.values()) {
      Match match = matches.computeIfAbsent(spelling, this::index).get(spelling.of(name));
      if (match != null && match.first != match.second) {
        throw new IllegalArgumentException(
            "%s: \"%s\" fits columns %d and %d; rename one of them, or ask for it by number"
                .formatted(source, column, match.first + 1, match.second + 1));
      }
      if (match != null) {
        return match.first;
      }
      if (Cell.isWhole(name)) {
        return indexOf(Integer.parseInt(name));
      }
    }
    throw absent(column);
  }

  int indexOf(int number) {
    if (number < 1 || number > all.size()) {
      throw absent(Integer.toString(number));
    }
    return number - 1;
  }

  private Map<String, Match> index(Spelling spelling) {
    Map<String, Match> index = new HashMap<>();
    for (int k = 0; k < header.size(); k++) {
      index.merge(
          spelling.of(header.get(k)),
          new Match(k, k),
          (old, next) -> old.first == old.second ? new Match(old.first, next.first) : old);
    }
    return index;
  }

  private IllegalArgumentException absent(String column) {
    return new IllegalArgumentException(
        "%s has no column \"%s\"; its columns are %s%s"
            .formatted(
                source, column, this, header.isEmpty() ? "" : ", or by number 1 to " + all.size()));
  }

  @Override
  public String toString() {
    return all.size() > MOST_SHOWN
        ? String.join(", ", all.subList(0, MOST_SHOWN)) + ", ..."
        : String.join(", ", all);
  }
}
