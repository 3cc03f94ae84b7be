package dqmc.analysis.table;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a text is a table: its delimiter, its header and where the rows start.
 *
 * @param start the offset of the first row
 */
record TableShape(Sample sample, @Nullable Header header, int start, int width) {
  /** Empty if the text has no rows with this delimiter. */
  static Optional<TableShape> of(String text, char delimiter, @Nullable Boolean hasHeader) {
    return Sample.of(text, delimiter).map(sample -> of(sample, hasHeader));
  }

  private static TableShape of(Sample sample, @Nullable Boolean hasHeader) {
    boolean denied = Boolean.FALSE.equals(hasHeader);
    HeaderSearch search = new HeaderSearch(sample, Boolean.TRUE.equals(hasHeader));
    Header header = (denied ? search.findInComments() : search.find()).orElse(null);
    Line first = sample.firstRow();
    if (header == null || header.line().comment()) {
      List<Line> words =
          sample.above(first, line -> denied && !line.comment() && line.filled() == sample.width());
      int start = (words.isEmpty() ? first : words.get(words.size() - 1)).start();
      return new TableShape(
          sample,
          header,
          start,
          header == null ? Math.max(sample.width(), first.filled()) : header.names().size());
    }
    int start =
        sample.below(header.line()).stream()
            .filter(line -> line.start() >= header.end())
            .filter(line -> line.values() > 0 || !HeaderSearch.isUnits(sample, line))
            .mapToInt(Line::start)
            .findFirst()
            .orElse(header.end());
    return new TableShape(sample, header, start, header.names().size());
  }

  char delimiter() {
    return sample.delimiter();
  }

  /** The rows of the sample from which the shape was found. */
  List<Line> rows() {
    return sample.lines().stream()
        .filter(line -> !line.comment() && line.start() >= start)
        .toList();
  }
}
