package dqmc.analysis.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.txt"), text);
  }

  private DataTable read(String text) throws IOException {
    return DataTable.read(file(text));
  }

  /** The names, and then each row. */
  private static String contents(DataTable table) {
    return String.join("|", table.getColumns())
        + IntStream.range(0, table.getSize())
            .mapToObj(
                row ->
                    IntStream.rangeClosed(1, table.getColumns().size())
                        .mapToObj(column -> table.text(column).get(row))
                        .collect(Collectors.joining("|", " / ", "")))
            .collect(Collectors.joining());
  }

  static Stream<Arguments> clear() {
    return Stream.of(
        arguments(
            "beta,4,6\n1.0,0.11,0.12\n2.0,0.21,0.22\n", "beta|4|6 / 1.0|0.11|0.12 / 2.0|0.21|0.22"),
        arguments("# beta 8 12\n1.0 0.1 0.2\n", "beta|8|12 / 1.0|0.1|0.2"),
        arguments(",0\n0,-0.861\n1,-0.859\n", "|0 / 0|-0.861 / 1|-0.859"),
        arguments("0\n0.1\n0.2\n", "1 / 0 / 0.1 / 0.2"),
        arguments("density nan nan\nenergy 0.5 0.1\n", "1|2|3 / density|nan|nan / energy|0.5|0.1"),
        arguments("L,NA,NB\n1,2,3\n", "L|NA|NB / 1|2|3"),
        arguments(
            "density 0.875 0.001\nenergy -0.76 0.002\n# second chain follows\ndensity 0.874 0.001\nenergy -0.77 0.002\n",
            "1|2|3 / density|0.875|0.001 / energy|-0.76|0.002 / density|0.874|0.001 / energy|-0.77|0.002"),
        arguments(
            "8\t5.5\t\t12.3\t0.1\n10\t6.125\t14.1\t0.2\n",
            "1|2|3|4 / 8|5.5|12.3|0.1 / 10|6.125|14.1|0.2"),
        arguments("L\tb\tS\n8\t\t12.3\n10\t6.1\t14.1\n", "L|b|S / 8||12.3 / 10|6.1|14.1"),
        arguments("# tau, G, dG\n0.0 0.5 0.001\n", "tau|G|dG / 0.0|0.5|0.001"),
        arguments("# tau G dG\n0.0,0.5,0.001\n", "tau|G|dG / 0.0|0.5|0.001"),
        arguments("#\ttau\tG\n0.0\t0.5\n", "tau|G / 0.0|0.5"),
        arguments(
            " L beta S dS\n0 8 5.5 12.3 0.1\n1 8 6.0 18.2 0.2\n2 10 5.5 14.1 0.15\n",
            "|L|beta|S|dS / 0|8|5.5|12.3|0.1 / 1|8|6.0|18.2|0.2 / 2|10|5.5|14.1|0.15"),
        arguments("    L    S\n3   8  1.2\n7  10  1.3\n", "|L|S / 3|8|1.2 / 7|10|1.3"),
        arguments("      S   dS\nL           \n8   1.2  0.1\n", "L|S|dS / 8|1.2|0.1"),
        arguments(
            "   3   20   0.2   1\n0.0 0.5 0.001\n0.1 0.4 0.001\n0.2 0.5 0.001\n",
            "1|2|3 / 0.0|0.5|0.001 / 0.1|0.4|0.001 / 0.2|0.5|0.001"),
        arguments("# T E\n# L=8\n1.0 0.1\n\n\n# L=10\n# T E\n2.0 0.2\n", "T|E / 1.0|0.1 / 2.0|0.2"),
        arguments("A title\nL,b,S\n[-],(K),[eV]\n8,1.5,2.5\n", "L|b|S / 8|1.5|2.5"),
        arguments("x,y,note\n1,2,first\n3,4\n5,6\n", "x|y|note / 1|2|first / 3|4| / 5|6|"),
        arguments("1,2,first\n3,4\n5,6\n", "1|2|3 / 1|2|first / 3|4| / 5|6|"),
        arguments("x,y,note\n1,2,\"a\n3,4,b\n", "x|y|note / 1|2|\"a / 3|4|b"),
        arguments("x,note\n1,\"a \"\"b\"\"\nc\"\n2,d\n", "x|note / 1|a \"b\" c / 2|d"),
        arguments("```\nx,y\n1,2\n```\n", "x|y / 1|2"),
        arguments("sep=;\nx;y\n1;2\nsep=;\nx;y\n3;4\n", "x|y / 1|2 / 3|4"),
        arguments("E\n0,5\n1,5\n", "E / 0,5 / 1,5"));
  }

  @ParameterizedTest
  @MethodSource("clear")
  void readsAClearFileWithoutWarning(String text, String expected) throws IOException {
    DataTable table = read(text);
    assertThat(contents(table)).isEqualTo(expected);
    assertThat(table.getWarnings()).isEmpty();
  }

  static Stream<Arguments> doubtful() {
    return Stream.of(
        arguments("0\n-0.861\n-0.859\n-0.862\n", 4, "line 1: it is taken for a row"),
        arguments("0,1,2\n8,0.5,0.6\n10,0.7,0.8\n", 3, "line 1: it is taken for a row"),
        arguments("4,6\n0.1,0.2\n0.4,0.5\n", 3, "line 1: it is taken for a row"),
        arguments("3\n0.5\n0.6\n0.7\n", 4, "line 1: it is taken for a row"),
        arguments("0.5 failed\n2 0.5\n3 0.6\n", 3, "line 1: it is taken for a row"),
        arguments("L,0.5,1.0\n8,0.11,0.12\n", 1, "line 1: it is taken for the header"),
        arguments("# beta 4 6 8\n1.0 0.1 0.2 0.3\n", 1, "line 1: it is taken for a comment"),
        arguments("L S\n8 1.2 0.1\n10 1.3 0.1\n", 2, "line 1: it is passed over"),
        arguments("# name mean error\ndensity\nenergy 0.5 0.1\n", 1, "line 2: it is passed over"),
        arguments("20 0.1\n0.0 0.5 0.1\n0.1 0.4 0.1\n", 2, "line 1: it is passed over"),
        arguments("\"L\" \"S\"\n\"1\" 8 1.2\n", 1, "line 1: it has one name too few"),
        arguments("L,beta,S,dS\n8,14.1,0.2\n", 1, "line 2: it has 3 values for 4 names"),
        arguments("# E\n1.0\n\n# C\n2.0\n", 2, "line 4: it is taken for a comment"),
        arguments("1,512\n2,498\n", 2, "line 1: the comma is ambiguous"),
        arguments("1\t\t2\t3\n4\t5\t\t6\n", 2, "line 1: tabs in a row"),
        arguments("x,y,n\n1,2,\"\n3,4,\"\n", 1, "line 2: a quoted cell runs on"));
  }

  @ParameterizedTest
  @MethodSource("doubtful")
  void warnsOfADoubt(String text, int rows, String warning) throws IOException {
    DataTable table = read(text);
    assertThat(table.getSize()).isEqualTo(rows);
    assertThat(table.getWarnings()).singleElement().asString().contains(warning);
  }

  static Stream<Arguments> broken() {
    return Stream.of(
        arguments(
            "# T E dE\n1.0 -0.9 0.01\n2.0 -0.5 0.01\n\n\n# T C dC\n1.0 0.35 0.01\n",
            "line 6: the header changes"),
        arguments("T,E\n1,0.1\nT,C\n2,0.3\n", "line 3: the header changes"),
        arguments("beta,4,6\n1.0,0.1,0.2\nbeta,8,10\n1.0,0.3,0.4\n", "line 3: the header changes"),
        arguments("L,beta,S,dS\n8,5.5,12.3,0.1\n8,14.1,0.2\n", "line 3: it has 3 values"),
        arguments("L;b;S;\n8;5;12;\n8;14;\n", "line 3: it has 2 values"),
        arguments("8,14.1\n8,1,14.1\n8,2,14.1\n", "line 1: it has 2 values"),
        arguments("# x y z\n1 2\n3 4 5\n6 7 8\n", "line 2: it has 2 values"),
        arguments("0,512\n0,498\n0,503\n", "line 1: the comma is ambiguous"));
  }

  @ParameterizedTest
  @MethodSource("broken")
  void stopsAtTheLine(String text, String message) {
    assertThatThrownBy(() -> read(text)).hasMessageContaining(message);
  }

  @Test
  void theHeaderArgumentSettlesTheFirstRow() throws IOException {
    Path series = file("0\n-0.861\n-0.859\n-0.862\n");
    DataTable named = DataTable.read(series, null, null, true);
    DataTable bare = DataTable.read(series, null, null, false);
    assertThat(named.get("0")).containsExactly(-0.861, -0.859, -0.862);
    assertThat(bare.get(1)).containsExactly(0, -0.861, -0.859, -0.862);
    assertThat(List.of(named, bare)).allSatisfy(table -> assertThat(table.getWarnings()).isEmpty());
    assertThat(contents(DataTable.read(file("beta,4\n1.0,0.1\n"), null, null, false)))
        .isEqualTo("1|2 / beta|4 / 1.0|0.1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCommentNamesTheColumnsWithEitherArgument(boolean header) throws IOException {
    assertThat(contents(DataTable.read(file("# x y\n1.5 2.5\n3.5 4.5\n"), null, null, header)))
        .isEqualTo("x|y / 1.5|2.5 / 3.5|4.5");
  }

  @Test
  void anArgumentSettlesTheComma() throws IOException {
    Path series = file("0,512\n0,498\n0,503\n");
    assertThat(DataTable.read(series, null, ',').get(1)).containsExactly(0.512, 0.498, 0.503);
    assertThat(DataTable.read(series, ',', null).get(2)).containsExactly(512, 498, 503);
  }
}
