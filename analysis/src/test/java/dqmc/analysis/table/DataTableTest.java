package dqmc.analysis.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dqmc.analysis.Estimate;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataTableTest {
  @TempDir Path folder;

  private DataTable read(String text, Charset charset) throws IOException {
    return DataTable.read(Files.write(folder.resolve("data.txt"), text.getBytes(charset)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "L,beta,S\n8,0.5,0.001\n12,6.25,-2\n",
        "\uFEFFl, BETA, s\r\n8, 0.5, 1e-3\r\n\r\n,,\r\n12, 6.25, \u22122\r\n",
        "Results of 2024, run 3\nL;beta;S;\n8;0,5;0,001;\n12;6,25;-2;\n",
        "sep=;\nL;beta;S\n8;0,5;1,0E-03\n12;6,25;-2",
        "# a \"comment\n#  L   beta   S\n  8  0.5  1.0D-03  # first\n# between\n 12  6.25  -0.2d+01\n",
        "L\tbeta\tnote\tS\n8\t0,5\ta, b\t0,0010(2)\n12\t6,25\t\t-2,0(1)\n",
        "L beta S\n8 0,5 0,001\n12 6,25 -2\n",
        "\"L\",\"beta\",\"S\"\n\"8\",\"0,5\",\"0,001\"\n\"12\",\"6,25\",\"-2\"\n",
        "L,beta,S\n8,0.5,0.001\nL,beta,S\n12,6.25,-2\n",
        "| L | beta | S |\n|---|---|---|\n| 8 | .5 | 0.001 |\n| 12 | 6.25 | -2 |\n"
      })
  void readsTheSameNumbersHoweverTheyAreSaved(String text) throws IOException {
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
      DataTable table = read(text, charset);
      assertThat(table.get("L")).containsExactly(8, 12);
      assertThat(table.get("beta")).containsExactly(0.5, 6.25);
      assertThat(table.get("S")).containsExactly(0.001, -2);
    }
  }

  @Test
  void readsErrorsInEveryNotation() throws IOException {
    List<Estimate> values =
        read(
                "x y\n1 0.123(4)\n2 1.23(4)e-1\n3 0.123 +- 0.004\n4 0.123(0.004)\n",
                StandardCharsets.UTF_8)
            .estimates("y");
    assertThat(values).hasSize(4).allSatisfy(value -> assertThat(value).hasToString("0.123(4)"));
  }

  static Stream<List<String>> faults() {
    return Stream.of(
        List.of("x;y\n1;1,234\n2;3,456\n", "line 2: 1,234 is ambiguous"),
        List.of("x;y\n1;0,5\n2;1.234\n", "line 3: 1.234 has '.', but the decimal mark is ','"),
        List.of("x,y\n1,2\n\n2,oops\n", "line 4: column \"y\" holds \"oops\""),
        List.of("x,y\n1,2\n2,\n3,4\n", "line 3: column \"y\" is empty"),
        List.of("x,y\n1,2\n2,3,5\n3,4\n", "line 3: it has 3 values, but there are 2 columns"),
        List.of("x y\n1 2\n3\n4 5\n", "line 3: it has 1 values"),
        List.of("x,y\n1,NaN\n2,3\n", "line 2: column \"y\" holds \"NaN\""),
        List.of("y,y\n1,2\n", "fits columns 1 and 2"),
        List.of("a,b\n1,2\n", "its columns are a, b"),
        List.of("", "no rows of numbers"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void namesTheLineAndTheCause(List<String> fault) {
    assertThatThrownBy(() -> read(fault.get(0), StandardCharsets.UTF_8).get("y"))
        .hasMessageContaining(fault.get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"name,a\nx,10\ny,20\nTotal,30\n", "L;a\n4;1,5\n8;2,5\nInsgesamt;4,0\n"})
  void aRowOfTotalsIsNamed(String text) throws IOException {
    assertThat(read(text, StandardCharsets.UTF_8).getWarnings())
        .singleElement()
        .asString()
        .contains("line 4", "may sum up");
    assertThat(read("name,a\nx,10\ny,20\nz,30\n", StandardCharsets.UTF_8).getWarnings()).isEmpty();
  }
}
