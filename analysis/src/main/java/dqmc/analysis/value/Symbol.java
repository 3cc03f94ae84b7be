package dqmc.analysis.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The formula for a value, in TeX's notation, which arithmetic builds up for the label of an axis.
 * Its numbers are kept apart, since a divisor that is 16 here and 36 there is N.
 */
public final class Symbol {
  /** How tightly a formula holds together; a looser one gets parentheses as an operand. */
  public enum Binding {
    SUM,
    PRODUCT,
    SINGLE
  }

  /** A longer formula is no label. */
  private static final int MOST_PARTS = 6;

  private static final String NUMBER = "\0";
  private static final String INNERMOST = "[({][^(){}]*[)}]|\\|[^|]*\\|";

  private final Supplier<String> text;
  private final Binding binding;
  private final List<Double> numbers;
  private final int parts;

  private Symbol(Supplier<String> text, Binding binding, List<Double> numbers, int parts) {
    this.text = text;
    this.binding = binding;
    this.numbers = numbers;
    this.parts = parts;
  }

  /** The text is made only if it is needed. */
  public static Symbol of(Supplier<String> text) {
    return new Symbol(text, Binding.SINGLE, List.of(), 1);
  }

  public static Symbol of(double number) {
    return new Symbol(() -> NUMBER, number < 0 ? Binding.SUM : Binding.SINGLE, List.of(number), 1);
  }

  /** As an operand that must hold together at least so tightly. */
  private String within(Binding needed) {
    String own = text.get();
    return (binding == Binding.SINGLE ? bindingOf(own) : binding).compareTo(needed) < 0
        ? "(" + own + ")"
        : own;
  }

  /** What follows a bare a/b would read as a part of its divisor. */
  private String asLeftFactor() {
    return within(bindingOf(text.get()) == Binding.SINGLE ? Binding.PRODUCT : Binding.SINGLE);
  }

  /** A name such as E/N may itself be a quotient or a difference, outside of its brackets. */
  private static Binding bindingOf(String formula) {
    String outer = formula.replaceAll("\\\\.", "x");
    for (String before = ""; !outer.equals(before); outer = outer.replaceAll(INNERMOST, "x")) {
      before = outer;
    }
    if (outer.contains("+") || outer.contains("-")) {
      return Binding.SUM;
    }
    return outer.contains("/") ? Binding.PRODUCT : Binding.SINGLE;
  }

  /** With one of + - * / ^ between this and another; null if that grows too long. */
  public @Nullable Symbol joined(char operator, Symbol other) {
    Supplier<String> formula =
        () ->
            switch (operator) {
              case '+' ->
                  within(Binding.SUM)
                      + " + "
                      + other.within(
                          other.text.get().startsWith("-") ? Binding.PRODUCT : Binding.SUM);
              case '-' -> within(Binding.SUM) + " - " + other.within(Binding.PRODUCT);
              case '*' -> asLeftFactor() + "\\," + other.within(Binding.PRODUCT);
              case '/' -> asLeftFactor() + "/" + other.within(Binding.SINGLE);
              default -> "{" + within(Binding.SINGLE) + "}^{" + other.within(Binding.SUM) + "}";
            };
    return parts + other.parts > MOST_PARTS
        ? null
        : new Symbol(
            formula,
            operator == '+' || operator == '-' ? Binding.SUM : Binding.PRODUCT,
            Stream.concat(numbers.stream(), other.numbers.stream()).toList(),
            parts + other.parts);
  }

  /** As the argument of a function; null if that grows too long. */
  public @Nullable Symbol between(String before, String after) {
    return parts >= MOST_PARTS
        ? null
        : new Symbol(
            () -> before + within(after.isEmpty() ? Binding.PRODUCT : Binding.SUM) + after,
            after.isEmpty() ? Binding.SUM : Binding.SINGLE,
            numbers,
            parts + 1);
  }

  /**
   * The formula that all these share, between dollar signs, or "" if there is none. {@code naming}
   * gets the values that one of its numbers has in them, and gives its name or null.
   */
  public static String shared(
      List<? extends @Nullable Symbol> symbols, Function<List<Double>, @Nullable String> naming) {
    List<Symbol> known = symbols.stream().filter(Objects::nonNull).map(Symbol.class::cast).toList();
    if (known.size() < symbols.size()
        || known.stream().map(symbol -> symbol.text.get()).distinct().count() != 1) {
      return "";
    }
    String formula = known.get(0).text.get();
    for (int k = 0; k < known.get(0).numbers.size(); k++) {
      int index = k;
      List<Double> values = known.stream().map(symbol -> symbol.numbers.get(index)).toList();
      String name = naming.apply(values);
      if (name == null
          && (values.stream().distinct().count() > 1 || !Double.isFinite(values.get(0)))) {
        return "";
      }
      if (name == null) {
        BigDecimal rounded = new BigDecimal(values.get(0)).round(new MathContext(4));
        name = rounded.stripTrailingZeros().toPlainString();
      }
      formula = formula.replaceFirst(NUMBER, Matcher.quoteReplacement(name));
    }
    return "$" + formula + "$";
  }
}
