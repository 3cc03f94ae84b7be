package dqmc.analysis.internal.drawing;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sets a small part of TeX. Between dollar signs letters are italic. Outside of them, commands,
 * {@code ^} and <code>_{</code> still work, but a plain underscore is text. What it does not know
 * stays as it was typed.
 */
final class Formula {
  private static final double SCRIPT_SIZE = 0.72;
  private static final double SUPERSCRIPT_RISE = 0.38;
  private static final double SUBSCRIPT_RISE = -0.2;
  private static final int DEEPEST = 20;

  /** The β of a string literal "\beta" arrives as a backspace and "eta". */
  private static final Pattern CONTROL =
      Pattern.compile("([\\p{Cc}\\p{Cs}\\x{fffe}\\x{ffff}])([A-Za-z]*)");

  private static final Pattern COMMAND = Pattern.compile("\\\\([A-Za-z]+)");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final Pattern DOLLAR = Pattern.compile("\\\\.|\\$");
  private static final Pattern SINGLE = Pattern.compile("\\{(\\\\?\\w+|[\\d.]+)}|[^{]");

  private enum Mode {
    TEXT,
    ITALIC,
    UPRIGHT
  }

  private record Style(Mode mode, double size, double rise, int depth) {
    Style in(Mode other) {
      return new Style(other, size, rise, depth + 1);
    }

    Style script(double lift) {
      return new Style(mode, SCRIPT_SIZE * size, rise + lift * size, depth + 1);
    }
  }

  private final String source;
  private final Typeface typeface;
  private final List<Label.Span> spans = new ArrayList<>();
  private int position;
  private double x;

  Formula(String text, Typeface typeface) {
    this.typeface = typeface;
    source =
        CONTROL
            .matcher(text)
            .replaceAll(
                match -> {
                  int escape = "\b\t\n\r".indexOf(match.group(1));
                  String name = escape < 0 ? "" : "btnr".charAt(escape) + match.group(2);
                  return Matcher.quoteReplacement(
                      Commands.exists(name) ? "\\" + name : " " + match.group(2));
                });
  }

  Label set(double size) {
    sequence(new Style(Mode.TEXT, size, 0, 0), -1);
    return new Label(List.copyOf(spans), x);
  }

  private boolean takes(int character) {
    boolean found = position < source.length() && source.charAt(position) == character;
    position += found ? 1 : 0;
    return found;
  }

  private Matcher ahead(Pattern pattern) {
    return pattern.matcher(source).region(position, source.length());
  }

  private void sequence(Style first, int end) {
    Style style = first;
    while (position < source.length() && !takes(end)) {
      Matcher command = ahead(COMMAND);
      if (command.lookingAt() && command.group(1).equals("rm")) {
        position = command.end();
        takes(' ');
        style = style.in(Mode.UPRIGHT);
      } else if (startsScript(style)) {
        scripts(style);
      } else {
        atom(style);
      }
    }
  }

  private boolean startsScript(Style style) {
    return position + 1 < source.length()
        && style.depth < DEEPEST
        && (source.startsWith("^", position)
            || source.startsWith(style.mode == Mode.TEXT ? "_{" : "_", position));
  }

  /** A subscript and a superscript stand above each other. */
  private void scripts(Style style) {
    double start = x;
    char first = source.charAt(position);
    script(style);
    if (startsScript(style) && source.charAt(position) != first) {
      double end = x;
      x = start;
      script(style);
      x = Math.max(x, end);
    }
  }

  private void script(Style style) {
    Style small =
        style.script(source.charAt(position++) == '^' ? SUPERSCRIPT_RISE : SUBSCRIPT_RISE);
    Matcher number = ahead(NUMBER);
    if (style.mode == Mode.TEXT && number.lookingAt()) {
      position = number.end();
      add(number.group().replace('-', '−'), false, small);
    } else if (style.mode == Mode.TEXT && takes('(')) {
      sequence(small, ')');
    } else {
      argument(small);
    }
  }

  private void argument(Style style) {
    if (takes('{')) {
      sequence(style.in(style.mode), '}');
    } else if (position < source.length()) {
      atom(style);
    }
  }

  private void atom(Style style) {
    Matcher command = ahead(COMMAND);
    boolean nests = style.depth < DEEPEST;
    if (nests && command.lookingAt() && Commands.exists(command.group(1))) {
      position = command.end();
      command(command.group(1), style.in(style.mode));
      return;
    }
    int character = source.codePointAt(position);
    position += Character.charCount(character);
    boolean isFormula = style.mode != Mode.TEXT;
    if (character == '\\'
        && position < source.length()
        && (isFormula ? "\\$^_{}%&#,; !" : "\\$^_{}").indexOf(source.charAt(position)) >= 0) {
      char escaped = source.charAt(position++);
      add(
          escaped == '!'
              ? ""
              : escaped == ',' ? "\u2009" : escaped == ';' ? " " : String.valueOf(escaped),
          false,
          style);
    } else if (character == '$'
        && !isFormula
        && nests
        && ahead(DOLLAR).results().anyMatch(found -> found.group().equals("$"))) {
      sequence(style.in(Mode.ITALIC), '$');
    } else if (character == '{' && isFormula && nests) {
      sequence(style.in(style.mode), '}');
    } else {
      String text = Character.toString(character);
      letter(isFormula ? text.replace('-', '−').replace('\'', '′') : text, style);
    }
  }

  private void command(String name, Style style) {
    String sign = Commands.sign(name);
    if (sign != null) {
      // The space that ends the name of a letter is no space, unless an operator follows.
      if (style.mode != Mode.TEXT
          && sign.length() == 1
          && Character.isLetter(sign.charAt(0))
          && position + 1 < source.length()
          && Character.isLetter(source.charAt(position + 1))) {
        takes(' ');
      }
      if (sign.equals("⟨")) {
        takes(' ');
      }
      letter(sign, style);
      return;
    }
    switch (name) {
      case "text" -> argument(style.in(Mode.TEXT));
      case "mathrm", "mathbf", "rm" -> argument(style.in(Mode.UPRIGHT));
      case "mathit", "mathcal" -> argument(style.in(Mode.ITALIC));
      case "left", "right" -> takes('.');
      case "quad" -> add("\u2003", false, style);
      case "sqrt" -> {
        add("√", false, style);
        operand(style);
      }
      case "frac" -> {
        operand(style);
        add("/", false, style);
        operand(style);
      }
      default -> {
        takes(' ');
        argument(style);
        add(Commands.ACCENTS.getOrDefault(name, ""), false, style);
      }
    }
  }

  /** In parentheses, unless it is a single word or number. */
  private void operand(Style style) {
    boolean isSingle = ahead(SINGLE).lookingAt();
    add(isSingle ? "" : "(", false, style);
    argument(style);
    add(isSingle ? "" : ")", false, style);
  }

  private void letter(String text, Style style) {
    add(text, style.mode == Mode.ITALIC && text.matches("[A-Za-zα-ωϑϕϵħ]"), style);
  }

  private void add(String text, boolean italic, Style style) {
    if (text.isEmpty()) {
      return;
    }
    double width = style.size * typeface.width(text, italic);
    Label.Span last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
    if (last != null
        && last.italic() == italic
        && last.size() == style.size
        && last.rise() == style.rise
        && Math.abs(last.x() + last.width() - x) < 1e-9) {
      spans.set(
          spans.size() - 1,
          new Label.Span(
              last.text() + text, italic, style.size, last.x(), style.rise, last.width() + width));
    } else {
      spans.add(new Label.Span(text, italic, style.size, x, style.rise, width));
    }
    x += width;
  }
}
