package dqmc.analysis.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The line that names the columns.
 *
 * @param delimiter the one between the names, which need not be the one between the numbers
 * @param end where the rows may start
 * @param doubt why the line may be something else
 */
record Header(Line line, char delimiter, List<String> names, int end, @Nullable String doubt) {
  Header(Line line, Cursor cursor, @Nullable String doubt) {
    this(line, cursor.delimiter, line.names(cursor), line.end(), doubt);
  }
}
