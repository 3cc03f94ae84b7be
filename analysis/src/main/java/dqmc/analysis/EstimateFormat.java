package dqmc.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes a value with the error of its last digits in parentheses, the same in every locale. */
final class EstimateFormat {
  private static final MathContext EXACT_DIGITS = new MathContext(10);
  private static final MathContext DOUBTFUL_DIGITS = new MathContext(3);

  private EstimateFormat() {}

  static String format(double mean, double error) {
    if (!Double.isFinite(mean)) {
      return Double.toString(mean);
    }
    if (error == 0 || !Double.isFinite(error)) {
      BigDecimal value =
          new BigDecimal(mean)
              .round(error == 0 ? EXACT_DIGITS : DOUBTFUL_DIGITS)
              .stripTrailingZeros();
      String digits =
          Math.abs(mean) >= 1e-5 && Math.abs(mean) < 1e10
              ? value.toPlainString()
              : value.toString().replace('E', 'e');
      return error == 0 ? digits : digits + "(?)";
    }
    // One digit of error, or two if the first is a 1, where one would round by up to a third.
    BigDecimal rounded = new BigDecimal(error).round(new MathContext(2));
    int lead = rounded.precision() - rounded.scale() - 1;
    int scale = rounded.scaleByPowerOfTen(-lead).doubleValue() < 1.95 ? 1 - lead : -lead;
    BigDecimal value = new BigDecimal(mean).setScale(scale, RoundingMode.HALF_EVEN);
    BigDecimal bar = new BigDecimal(error).setScale(scale, RoundingMode.HALF_EVEN);
    int exponent = (int) Math.floor(Math.log10(Math.max(Math.abs(mean), error)));
    if (exponent < -5 || exponent > 6) {
      return value.scaleByPowerOfTen(-exponent).toPlainString()
          + "("
          + bar.unscaledValue()
          + ")e"
          + exponent;
    }
    return value.toPlainString()
        + "("
        + (scale > 0 ? bar.unscaledValue() : bar.toPlainString())
        + ")";
  }
}
