package dqmc.analysis.internal.drawing;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Sets a small part of TeX. Between dollar signs letters are italic. Outside of them, commands and
 * scripts still work, but an underscore within a word is text. What it does not know stays as it
 * was typed.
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
  private static final Pattern SINGLE = Pattern.compile("\\{(\\\\\\w+|\\w|[\\d.]+)}|[^{]");
  private static final Pattern FACTOR =
      Pattern.compile(
          "( |\\\\[,; ])*([\\p{L}\\d(^/]|\\\\(?!(rangle|right|to|approx|sim|simeq|pm|leq|geq|propto|equiv)\\b)[A-Za-z])");

  private static final Pattern SYMBOL = Pattern.compile("(\\\\[A-Za-z]+|(?<![\\p{L}\\d_])\\p{L})$");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\d]+");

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
            || source.startsWith(
                style.mode == Mode.TEXT && !followsSymbol() ? "_{" : "_", position));
  }

  private boolean followsSymbol() {
    return SYMBOL.matcher(source).region(Math.max(0, position - 16), position).find();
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
    boolean isRaised = source.charAt(position++) == '^';
    Style small = style.script(isRaised ? SUPERSCRIPT_RISE : SUBSCRIPT_RISE);
    Matcher number = ahead(isRaised ? NUMBER : WORD);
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
    if (command.lookingAt() && style.mode != Mode.TEXT) {
      position = command.end();
      int end = source.startsWith("{", position) ? afterGroup(position) : position;
      add(source.substring(command.start(), end), false, style);
      position = end;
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
    } else if (character == ' ' && source.startsWith("\\rangle", position)) {
      atom(style);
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
      // A relation has a space on both sides, as in TeX.
      boolean isRelation = "→←≈∼≃∝≡≠≤≥≪≫".contains(sign);
      boolean followsSpace = spans.isEmpty() || spans.get(spans.size() - 1).text().endsWith(" ");
      letter(
          (isRelation && !followsSpace ? " " : "")
              + sign
              + (isRelation && !source.startsWith(" ", position) ? " " : ""),
          style);
      return;
    }
    switch (name) {
      case "text" -> argument(style.in(Mode.TEXT));
      case "mathrm", "mathbf", "rm", "operatorname" -> argument(style.in(Mode.UPRIGHT));
      case "mathit", "mathcal", "boldsymbol" -> argument(style.in(Mode.ITALIC));
      case "left", "right" -> takes('.');
      case "quad" -> add("\u2003", false, style);
      case "sqrt", "frac" -> inOneLine(name.equals("frac"), style);
      default -> accent(Commands.ACCENTS.getOrDefault(name, ""), style);
    }
  }

  /** Above the middle of its argument, and higher for a tall letter. */
  private void accent(String sign, Style style) {
    takes(' ');
    double start = x;
    argument(style);
    double end = x;
    boolean isTall =
        !spans.isEmpty()
            && spans.get(spans.size() - 1).text().matches(".*[\\p{Lu}\\dbdfhikltβδζθλξϕ]");
    boolean isArrow = sign.equals("⇀");
    double size = (isArrow ? 0.6 : 1) * style.size;
    x = (start + end - size * typeface.width(sign, false)) / 2 + 0.08 * style.size;
    add(
        sign,
        false,
        new Style(
            style.mode,
            size,
            style.rise + ((isTall ? 0.17 : 0) + (isArrow ? 0.5 : 0)) * style.size,
            style.depth));
    x = end;
  }

  /** A fraction or a root, in parentheses if a factor follows that would seem to belong to it. */
  private void inOneLine(boolean isFraction, Style style) {
    int end = isFraction ? afterGroup(afterGroup(position)) : afterGroup(position);
    boolean isFollowed = FACTOR.matcher(source).region(end, source.length()).lookingAt();
    add((isFollowed ? "(" : "") + (isFraction ? "" : "√"), false, style);
    operand(style);
    if (isFraction) {
      add("/", false, style);
      operand(style);
    }
    add(isFollowed ? ")" : "", false, style);
  }

  private int afterGroup(int start) {
    int end = start;
    int depth = 0;
    while (end < source.length() && (end == start || depth > 0)) {
      char next = source.charAt(end++);
      depth += next == '{' ? 1 : next == '}' ? -1 : 0;
    }
    return end;
  }

  /** In parentheses, unless it is a single letter or number. */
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
