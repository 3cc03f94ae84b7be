package dqmc.analysis.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dqmc.analysis.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnsTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.txt"), text);
  }

  private DataTable read(String text) throws IOException {
    return DataTable.read(file(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nan",
        "-nan",
        "NaN",
        "-inf",
        "Infinity",
        "NA",
        "<NA>",
        "#N/A",
        "#DIV/0!",
        "#NAME?",
        "#WERT!",
        "*****",
        "-1.#IND",
        "1e999"
      })
  void aMissingValueKeepsItsRow(String missing) throws IOException {
    for (String delimiter : List.of(",", ";", "\t", " ")) {
      for (String header : List.of("", "x y\n", "# x y\n")) {
        for (int bad = 0; bad < 6; bad++) {
          String[] cells = {"0.5", "1.5", "2.5", "3.5", "4.5", "5.5"};
          cells[bad] = missing;
          String text = header + "%s %s\n%s %s\n%s %s\n".formatted((Object[]) cells);
          DataTable table = read(text.replace(" ", delimiter).replace("#" + delimiter, "#"));
          int column = bad % 2 + 1;
          assertThat(table.get(3 - column)).hasSize(3);
          assertThat(table.getWarnings()).isEmpty();
          assertThatThrownBy(() -> table.get(column))
              .hasMessageContaining("line " + (bad / 2 + (header.isEmpty() ? 1 : 2)) + ":");
          assertThat(table.filter(row -> row.isNumber(column)).get(column)).hasSize(2);
        }
      }
    }
  }

  @Test
  void aFirstRowOfMissingValuesIsARow() throws IOException {
    DataTable table = read("0.0 nan nan\n0.5 0.21 0.002\n1.0 0.12 0.003\n");
    assertThat(table.get(1)).containsExactly(0, 0.5, 1);
    assertThatThrownBy(() -> table.get(2)).hasMessageContaining("line 1:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"# E\nnan\n0.5\n0.6\n", "E\n\"\"\n0.5\n0.6\n"})
  void aMissingValueInALoneColumnIsARow(String text) throws IOException {
    DataTable table = read(text);
    assertThat(table.getColumns()).containsExactly("E");
    assertThatThrownBy(() -> table.get("E")).hasMessageContaining("line 2:");
  }

  @Test
  void aSpreadsheetErrorStartsNoComment() throws IOException {
    DataTable table = read("L,beta,S,dS\n8,5.5,12.3,0.1\n#N/A,6.0,18.2,0.2\n10,5.5,14.1,0.15\n");
    assertThatThrownBy(() -> table.get("L")).hasMessageContaining("line 3:");
  }

  @Test
  void everyColumnHasItsNumber() throws IOException {
    DataTable table = read("# infinite size limit\n0.9 -0.71 0.002\n");
    assertThat(table.get("1")).containsExactly(0.9);
    assertThat(table.text(2)).containsExactly("-0.71");
    assertThat(table.estimates("2", "3")).singleElement().hasToString("-0.710(2)");
    assertThatThrownBy(() -> table.get(0)).hasMessageContaining("by number 1 to 3");
    assertThatThrownBy(() -> table.get("4")).hasMessageContaining("by number 1 to 3");
  }

  @Test
  void aNameThatIsANumberComesFirst() throws IOException {
    DataTable table = read("beta,3,6\n1.0,0.11,0.12\n");
    assertThat(table.get("3")).containsExactly(0.11);
    assertThat(table.get(3)).containsExactly(0.12);
  }

  @Test
  void aFilteredTableNamesTheLinesOfTheFile() throws IOException {
    DataTable table =
        read("L,kind,S\n4,a,bad\n8,a,1.5\n\n12,b,worse\n").filter(row -> row.get("L") >= 8);
    assertThat(table.get("L")).containsExactly(8, 12);
    assertThatThrownBy(() -> table.get("S")).hasMessageContaining("line 5:");
    assertThat(table.filter(row -> row.text("kind").equals("a")).get("S")).containsExactly(1.5);
    assertThat(table.filter(row -> row.get(1) > 12).get("S")).isEmpty();
  }

  @Test
  void aCellIsOneMeasurement() throws IOException {
    DataTable table = read("L,S,dS\n4,1.5,0.1\n8,2.5,0.2\n");
    List<Estimate> all = table.estimates("S", "dS");
    Estimate again = table.filter(row -> row.get("L") == 8).estimates(2, 3).get(0);
    assertThat(all.get(1).minus(again).getError()).isZero();
    assertThat(all.get(0).covariance(again)).isZero();
  }

  @Test
  void aBadErrorBarStopsTheCallItself() throws IOException {
    DataTable table = read("S,dS\n1.5,0.1\n2.5,-0.2\n");
    assertThatThrownBy(() -> table.estimates("S", "dS"))
        .hasMessageContaining("line 3: the error bar");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 20_000})
  @Tag("slow")
  void readsEveryDigitOfALargeFile(int width) throws IOException {
    Random random = new Random(width);
    List<String> formats = List.of("%.18e", "%.3f", "%.14e", "%.15e", "%.9g");
    double[][] columns = new double[width][100_000 / width];
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < columns[0].length; row++) {
      for (double[] column : columns) {
        String cell =
            String.format(
                Locale.ROOT,
                formats.get(random.nextInt(formats.size())),
                random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30));
        column[row] = Double.parseDouble(cell) + 0.0;
        text.append(cell).append(' ');
      }
      text.append("\r\n");
    }
    DataTable table = read(text.toString());
    assertThat(IntStream.rangeClosed(1, width).mapToObj(table::get).toArray(double[][]::new))
        .isDeepEqualTo(columns);
    assertThat(table.getWarnings()).isEmpty();
  }
}
