package dqmc.analysis.table;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Reads the spellings of a number, with either decimal mark: 1.5, 1.0D-03, Fortran's 1.0-100,
 * 0.123(4) and 0.123 ± 0.004. It holds the last one read, so that a cell costs no object.
 */
final class Numeral {
  private static final List<String> PLUS_MINUS = List.of("\u00b1", "+/-", "+-");

  /** The powers of ten that a double holds exactly. */
  private static final double[] POWERS = DoubleStream.iterate(1, x -> 10 * x).limit(23).toArray();

  private final Decimal mean = new Decimal();
  private final Decimal error = new Decimal();
  private String text = "";
  private int position;
  private int end;
  private boolean hasError;
  private boolean bare;

  /** Whether this part of the text is a number. */
  boolean read(String text, int from, int to) {
    this.text = text;
    position = from;
    end = to;
    if (!mean.readSigned()) {
      return false;
    }
    bare = position == end;
    hasError = skip('(');
    if (hasError && !(error.readDigits() && skip(')'))) {
      return false;
    }
    mean.readExponent();
    if (hasError) {
      error.exponent = mean.exponent - (error.mark == 0 ? mean.decimals : 0);
    }
    if (position < end && skipPlusMinus()) {
      hasError = true;
      if (!error.readSigned()) {
        return false;
      }
      error.readExponent();
    }
    return position == end;
  }

  double mean() {
    return mean.value();
  }

  /** NaN if the cell has none. */
  double error() {
    return hasError ? error.value() : Double.NaN;
  }

  boolean has(char mark) {
    return mean.mark == mark || (hasError && error.mark == mark);
  }

  /** 1.234 could be a thousand, but 0.234 and 1.23 could not. */
  boolean couldBeThousands() {
    return bare && mean.decimals == 3 && mean.digits >= 1000 && mean.to - mean.from <= 7;
  }

  private boolean skip(char c) {
    boolean found = position < end && text.charAt(position) == c;
    position += found ? 1 : 0;
    return found;
  }

  private boolean skipPlusMinus() {
    int start = position;
    skip(' ');
    for (String sign : PLUS_MINUS) {
      if (position + sign.length() <= end && text.startsWith(sign, position)) {
        position += sign.length();
        skip(' ');
        return true;
      }
    }
    position = start;
    return false;
  }

  private boolean atDigit() {
    return position < end && text.charAt(position) >= '0' && text.charAt(position) <= '9';
  }

  private final class Decimal {
    /** Above this, the digits may not fit a double. */
    private static final long EXACT = 1L << 53;

    private int from;
    private int to;
    private long digits;
    private int decimals;
    private int exponent;
    private char mark;
    private boolean negative;

    boolean readSigned() {
      boolean minus = !skip('+') && skip('-');
      boolean found = readDigits();
      negative = minus;
      return found;
    }

    boolean readDigits() {
      from = position;
      digits = 0;
      negative = false;
      int whole = appendDigits();
      mark = skip('.') ? '.' : skip(',') ? ',' : '\0';
      decimals = appendDigits();
      to = position;
      return whole + decimals > 0;
    }

    private int appendDigits() {
      int start = position;
      for (; atDigit(); position++) {
        digits = digits > EXACT ? digits : 10 * digits + (text.charAt(position) - '0');
      }
      return position - start;
    }

    /** Fortran leaves out the letter before three digits. */
    void readExponent() {
      exponent = 0;
      if (position == end) {
        return;
      }
      int start = position;
      boolean letter = skip('e') || skip('E') || skip('d') || skip('D');
      boolean minus = skip('-');
      boolean signed = minus || skip('+');
      int count = 0;
      int size = 0;
      for (; count < 3 && atDigit(); count++) {
        size = 10 * size + (text.charAt(position++) - '0');
      }
      if (letter ? count > 0 : signed && count == 3 && start == to && decimals > 0) {
        exponent = minus ? -size : size;
      } else {
        position = start;
      }
    }

    /** One operation on two exact doubles is rounded correctly. */
    double value() {
      int power = exponent - decimals;
      double size;
      if (digits <= EXACT && Math.abs(power) < POWERS.length) {
        size = power < 0 ? digits / POWERS[-power] : digits * POWERS[power];
      } else {
        size = Double.parseDouble(text.substring(from, to).replace(',', '.') + "e" + exponent);
      }
      return negative ? 0 - size : size;
    }
  }
}
