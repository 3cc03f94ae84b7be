package dqmc.analysis.internal.drawing;

import java.util.List;
import java.util.stream.Collectors;

/** One line of text and formulas, set at some size. */
public record Label(List<Span> spans, double width) {
  /** Text in one style, at a distance from the start of the line and above its baseline. */
  public record Span(
      String text, boolean italic, double size, double x, double rise, double width) {}

  public static Label of(String text, double size, Typeface typeface) {
    return new Formula(text, typeface).set(size);
  }

  /** Without its styles. */
  public String text() {
    return spans.stream().map(Span::text).collect(Collectors.joining());
  }

  public boolean isEmpty() {
    return spans.isEmpty();
  }
}
