package dqmc.analysis.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dqmc.analysis.Estimate;
import dqmc.analysis.internal.drawing.Label;
import dqmc.analysis.internal.drawing.Typeface;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

class PlotTest {
  private static final String MARKUP = "</svg><script>alert(1)</script> & $x$\n\0\ud800";
  private static final double[] X = {1, 2};
  private static final List<Estimate> Y = List.of(Estimate.of(1, 2), Estimate.of(-1, 0.1));

  private static final List<Figure> FIGURES =
      List.of(
          Plot.of(MARKUP, "")
              .title(MARKUP)
              .logY()
              .points(MARKUP, X, Y)
              .line("line", X, new double[] {1, 3}),
          new ColorMap(
              MARKUP,
              new ColorMap.Axis(MARKUP, List.of(0.0, 1.0)),
              new ColorMap.Axis("y", List.of(0.0)),
              new double[][] {{1}, {1}}));

  private record Text(String content, double x, double y, Element element) {}

  @Test
  void aPointWithoutATrustedErrorBarIsHollow() throws IOException {
    Estimate doubtful = Estimate.exact(1).div(Estimate.of(0.05, 0.5));
    assertThat(bluePixels(doubtful)).isBetween(1L, bluePixels(Estimate.exact(20)) * 3 / 4);
  }

  @Test
  void aCurveOverManyDecadesKeepsItsShapeOnALogarithmicAxis() {
    // Even steps of 5 would pass over this peak, which is a tenth of the axis wide.
    Plot peak = Plot.of("", "").curve("", 1e-3, 1e3, x -> 1 / (1 + Math.pow(Math.log(10 * x), 2)));
    List<Series.Datum> data = peak.logX().chart.series.get(0).data();
    assertThat(data.stream().mapToDouble(Series.Datum::y).max().orElseThrow())
        .isCloseTo(1, within(0.01));
    assertThat(data.stream().map(Series.Datum::x).toList()).isSorted().startsWith(1e-3);
  }

  private static long bluePixels(Estimate y) throws IOException {
    Figure figure = Plot.of("", "").points("", new double[] {1}, List.of(y));
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(figure.png()));
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    return IntStream.of(pixels).filter(color -> color == Curve.color("blue")).count();
  }

  private static List<Text> texts(Figure figure) {
    try {
      NodeList all =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(new ByteArrayInputStream(figure.svg().getBytes(StandardCharsets.UTF_8)))
              .getElementsByTagName("text");
      return IntStream.range(0, all.getLength())
          .mapToObj(k -> (Element) all.item(k))
          .map(
              text -> {
                String[] place = text.getAttribute("transform").split("[( )]", -1);
                return new Text(
                    text.getTextContent(),
                    Double.parseDouble(place[1]),
                    Double.parseDouble(place[2]),
                    text);
              })
          .toList();
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new AssertionError(e);
    }
  }

  private static List<String> words(Figure figure) {
    return texts(figure).stream().map(Text::content).toList();
  }

  private static Text find(Figure figure, String content) {
    return texts(figure).stream()
        .filter(text -> text.content.equals(content))
        .findFirst()
        .orElseThrow();
  }

  private static Plot line(double from, double to) {
    return Plot.of("", "").line("", X, new double[] {from, to}).marks(List.of(new Mark("", 1)));
  }

  @Test
  void labelsAreTextAndNeverMarkup() {
    for (Figure figure : FIGURES) {
      assertThat(figure.svg()).containsOnlyOnce("</svg>").doesNotContain("<script");
      assertThat(words(figure)).contains("</svg><script>alert(1)</script> & x   ");
    }
  }

  @Test
  void aPngHasTheColorOfItsData() throws IOException {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(FIGURES.get(0).png()));
    assertThat(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
        .contains(0xff0072b2, 0xffd55e00);
  }

  @Test
  void aColorMapPutsEachValueAtItsPlace() throws IOException {
    Figure map =
        new ColorMap(
            "",
            new ColorMap.Axis("", List.of(1.0, 0.0)),
            new ColorMap.Axis("", List.of(0.0, 1.0)),
            new double[][] {{0, 1}, {0, Double.NaN}});
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(map.png()));
    int[] corners =
        IntStream.range(0, 4)
            .map(
                k ->
                    image.getRGB(
                            image.getWidth() * (1 + 2 * (k % 2)) / 4,
                            image.getHeight() * (1 + 2 * (k / 2)) / 4)
                        & 0xffffff)
            .toArray();
    assertThat(corners).containsExactly(0xffffff, 0xfde725, 0x440154, 0x440154);
  }

  @Test
  void aPdfIsAColumnWideAndHoldsItsText() throws IOException {
    try (PDDocument pdf = Loader.loadPDF(line(0, 1).labels("$\\beta t$ 日", "").columns(1).pdf())) {
      assertThat(pdf.getPage(0).getMediaBox().getWidth() / 72 * 2.54).isCloseTo(8.6, within(1e-4));
      assertThat(new PDFTextStripper().getText(pdf)).contains("βt");
    }
  }

  @Test
  void formulasHaveLettersAndScripts() {
    Map.of(
            "$\\chi^{zz}_{\\rm AF}(\\pi,\\pi)$",
            "χzzAF(π,π)",
            "\beta\tau",
            "βτ",
            "$\\frac{a+b}{2}$",
            "(a+b)/2",
            "T_c and my_name",
            "Tc and my_name",
            "costs $5",
            "costs $5",
            "\\$x\\$ a\\_b",
            "$x$ a_b",
            "$\\unknown$",
            "\\unknown",
            "$\\langle n_\\uparrow \\rangle$",
            "⟨n↑⟩")
        .forEach((typed, shown) -> assertThat(words(line(0, 1).title(typed))).contains(shown));
    assertThat(words(line(0, 1).title("$\\frac{U}{2}n + \\frac{1}{2N} + \\sqrt{2}N + \\sqrt{2N}$")))
        .contains("(U/2)n + 1/(2N) + (√2)N + √(2N)");
    NodeList spans = find(line(0, 1).title("$x_1^2$"), "x12").element.getChildNodes();
    assertThat(Double.parseDouble(((Element) spans.item(1)).getAttribute("dy"))).isPositive();
    assertThat(Double.parseDouble(((Element) spans.item(2)).getAttribute("dy"))).isNegative();
    assertThat(Double.parseDouble(((Element) spans.item(2)).getAttribute("dx"))).isNegative();
  }

  @Test
  void anyLabelCanBeSet() {
    Random random = new Random(1);
    List<String> pieces =
        List.of(
            "$",
            "\\",
            "{",
            "}",
            "_",
            "^",
            "(",
            ")",
            "a",
            "2",
            " ",
            "\\frac",
            "\\bar",
            "\\rm",
            "\\text",
            "\\left",
            "\\rangle",
            "😀");
    Typeface typeface = new Typeface();
    for (int k = 0; k < 3000; k++) {
      String text =
          random
              .ints(12, 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining())
              .repeat(k % 100 == 0 ? 500 : 1);
      assertThat(Label.of(text, 8, typeface).width()).as(text).isFinite();
    }
  }

  @Test
  void ticksShareTheirDecimalsAndLogarithmicAxesHaveEnough() {
    assertThat(words(line(-0.5, 1))).contains("−0.4", "0.0", "1.0");
    assertThat(words(line(1, 1 + 1e-15))).contains("1.00");
    Random random = new Random(1);
    for (int k = 0; k < 40; k++) {
      double from = Math.pow(10, random.nextDouble(-12, 6));
      double to = from * Math.pow(10, Math.pow(10, random.nextDouble(-1.5, 1.5)));
      List<Text> ticks = texts(line(from, to).logY().columns(1));
      assertThat(ticks.size()).as("from %s to %s", from, to).isBetween(3, 12);
      IntStream.range(1, ticks.size())
          .forEach(n -> assertThat(ticks.get(n - 1).y - ticks.get(n).y).isGreaterThan(9));
    }
  }

  @Test
  void aRangeLimitsTheAxisAndALegendGoesWhereItIsPut() {
    Plot plot =
        Plot.of("", "").line("a", X, new double[] {0, 100}).line("b", X, new double[] {0, 90});
    assertThat(words(plot.yRange(20, 30))).contains("20", "30").doesNotContain("100", "0");
    assertThat(find(plot, "a")).matches(best -> best.x < 100 && best.y < 50);
    assertThat(find(plot.legend("lower right"), "a")).matches(put -> put.x > 300 && put.y > 200);
    assertThat(words(plot.legend("none"))).doesNotContain("a");
    assertThatThrownBy(() -> plot.legend("top")).hasMessageContaining("upper left");
    assertThatThrownBy(() -> plot.xRange(2, 1)).hasMessageContaining("lower to a higher");
  }

  @Test
  void theNameOfAGuideAvoidsTheLegendAndOtherNames() {
    Plot rising = Plot.of("", "").line("a", X, X).line("b", X, X).xRange(-1, 2).yRange(-9, 9);
    assertThat(find(rising.verticalLine(-0.9, "first"), "first").y).isLessThan(50);
    assertThat(find(rising.verticalLine(-0.9, "first").legend("upper left"), "first").y)
        .isGreaterThan(200);
    Plot two = rising.verticalLine(-0.9, "first").verticalLine(-0.89, "second");
    assertThat(find(two, "second").y - find(two, "first").y).isGreaterThan(150);
  }

  @Test
  void panelsAreLetteredAndAligned() {
    Figure figure =
        Figure.panels(
            List.of(
                line(0, 1).labels("p", "narrow"),
                line(1000, 90_000)
                    .labels("q", "wide")
                    .inset(line(0, 1).title("small"), "upper left")),
            1);
    assertThat(words(figure)).contains("(a)", "(b)", "small");
    assertThat(find(figure, "narrow").x).isEqualTo(find(figure, "wide").x);
    assertThat(find(figure, "p").x).isEqualTo(find(figure, "q").x);
  }

  @Test
  void unlikeQuantitiesGetTheirOwnFramesUnlessTheyAreLabeledAsOne() {
    Plot first = Plot.of("T", "E").points("E", X, Y).showing("E");
    Plot sum = first.plus(Plot.of("T", "S").points("S", X, Y).showing("S"));
    assertThat(words(sum)).filteredOn("T"::equals).hasSize(2);
    assertThat(words(sum.labels("T", "both"))).containsOnlyOnce("T", "E", "S", "both");
    assertThat(words(first.plus(Plot.of("T", "own").line("", X, X)))).contains("E, own");
  }

  @Test
  void anUnknownEndingIsRefused() {
    assertThatThrownBy(() -> FIGURES.get(0).save("plot.jpg")).hasMessageContaining(".png or .svg");
  }

  @Test
  void aLineBreaksWhereALogarithmicAxisLeavesAPointOut() {
    double[] x = {1, 2, 3};
    List<Estimate> y = List.of(Estimate.exact(1), Estimate.exact(-1), Estimate.exact(10));
    Figure joined = Plot.of("", "").joinedPoints("", x, y).logY();
    assertThat(texts(joined)).extracting(Text::content).contains("1 point not positive, not shown");
    assertThat(joined.png()).isEqualTo(Plot.of("", "").points("", x, y).logY().png());
  }
}
