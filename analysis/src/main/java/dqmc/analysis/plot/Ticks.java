package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Label;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Round values along an axis, as many as have room, and all with the same number of decimals. */
record Ticks(List<Tick> major, List<Double> minor) {
  record Tick(double value, Label label) {}

  private static final int ENOUGH = 4;
  private static final int FEW = 10;
  private static final List<List<Double>> WITHIN_DECADE =
      List.of(
          List.of(1.0),
          List.of(1.0, 2.0, 5.0),
          List.of(1.0, 2.0, 3.0, 5.0),
          List.of(1.0, 1.5, 2.0, 3.0, 4.0, 6.0));

  static Ticks of(List<Mark> marks, Scale scale, Pen pen) {
    return new Ticks(
        marks.stream()
            .filter(mark -> scale.holds(mark.position()))
            .map(mark -> new Tick(mark.position(), pen.label(mark.name())))
            .toList(),
        List.of());
  }

  /** The ticks of an axis of some length. A {@code whole} axis has none between integers. */
  record Chooser(Scale scale, double length, boolean isHorizontal, boolean whole, Pen pen) {
    /** On the cells of a color map themselves, if those are few and at round numbers. */
    Ticks choose(List<Double> cells) {
      List<BigDecimal> places =
          cells.stream()
              .sorted()
              .filter(scale::holds)
              .map(v -> new BigDecimal(v).round(new MathContext(10)).stripTrailingZeros())
              .toList();
      int decimals = places.stream().mapToInt(BigDecimal::scale).reduce(0, Math::max);
      Ticks own =
          new Ticks(
              places.stream()
                  .limit(FEW + 1)
                  .map(v -> tick(v.doubleValue(), v.setScale(decimals).toPlainString()))
                  .toList(),
              List.of());
      return !places.isEmpty() && places.size() <= FEW && decimals <= 3 && fits(own)
          ? own
          : choose();
    }

    Ticks choose() {
      if (!scale.isLogarithmic()) {
        return linear();
      }
      Ticks best = decades(List.of(1.0), 1);
      for (int stride = 2; !fits(best); stride++) {
        best = decades(List.of(1.0), stride);
      }
      List<Ticks> finer =
          Stream.concat(
                  WITHIN_DECADE.stream().map(factors -> decades(factors, 1)), Stream.of(linear()))
              .filter(this::fits)
              .toList();
      for (Ticks candidate : finer) {
        if (best.major.size() < ENOUGH && candidate.major.size() > best.major.size()) {
          best = candidate;
        }
      }
      return best;
    }

    private boolean fits(Ticks ticks) {
      return IntStream.range(1, ticks.major.size())
          .allMatch(
              k -> {
                Tick a = ticks.major.get(k - 1);
                Tick b = ticks.major.get(k);
                double needed =
                    isHorizontal
                        ? (a.label.width() + b.label.width()) / 2 + 0.9 * pen.em()
                        : 1.4 * pen.em();
                return length * (scale.share(b.value) - scale.share(a.value)) >= needed;
              });
    }

    private Ticks linear() {
      double span = scale.to() - scale.from();
      double wanted =
          span / Math.max(5.5, Math.min(9, length / (pen.em() * (isHorizontal ? 3.4 : 2.2))));
      int exponent = (int) Math.floor(Math.log10(whole ? Math.max(1, wanted) : wanted));
      for (int k = 0; ; k++) {
        int digit = List.of(1, 2, 5).get(k % 3);
        BigDecimal step = BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent + k / 3);
        if (step.doubleValue() >= wanted) {
          Ticks ticks = multiples(step, digit == 2 ? 4 : 5);
          if (fits(ticks)) {
            return ticks;
          }
        }
      }
    }

    private Ticks multiples(BigDecimal step, int parts) {
      double largest = Math.max(Math.abs(scale.from()), Math.abs(scale.to()));
      int power = largest >= 1e6 || largest < 1e-3 ? (int) Math.floor(Math.log10(largest)) : 0;
      List<Tick> major = new ArrayList<>();
      List<Double> minor = new ArrayList<>();
      for (long k = (long) Math.floor(scale.from() / step.doubleValue());
          k <= Math.ceil(scale.to() / step.doubleValue());
          k++) {
        BigDecimal value = step.multiply(BigDecimal.valueOf(k));
        String digits = value.scaleByPowerOfTen(-power).toPlainString();
        if (scale.holds(value.doubleValue())) {
          major.add(
              tick(
                  value.doubleValue(),
                  power == 0 ? digits : k == 0 ? "0" : digits + "×10^{" + power + "}"));
        }
        for (int part = 1; part < parts; part++) {
          minor.add(value.doubleValue() + part * step.doubleValue() / parts);
        }
      }
      return new Ticks(
          major, minor.stream().filter(v -> scale.holds(v) && (!whole || v % 1 == 0)).toList());
    }

    private Ticks decades(List<Double> factors, int stride) {
      int first = (int) Math.floor(Math.log10(scale.from()));
      int last = (int) Math.floor(Math.log10(scale.to()) + 1e-9);
      boolean isPlain = first >= -3 && last <= 4;
      List<Tick> major = new ArrayList<>();
      List<Double> minor = new ArrayList<>();
      for (int power = first; power <= last; power++) {
        for (double factor : power % stride == 0 ? factors : List.<Double>of()) {
          BigDecimal digits = BigDecimal.valueOf(factor).stripTrailingZeros();
          BigDecimal value = digits.scaleByPowerOfTen(power);
          if (scale.holds(value.doubleValue())) {
            major.add(
                tick(
                    value.doubleValue(),
                    isPlain
                        ? value.toPlainString()
                        : (factor == 1 ? "" : digits + "×") + "10^{" + power + "}"));
          }
        }
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++) {
          minor.add(digit * Math.pow(10, power));
        }
      }
      return new Ticks(major, minor.stream().filter(scale::holds).toList());
    }

    private Tick tick(double value, String text) {
      return new Tick(value, pen.label(text.replace('-', '−')));
    }
  }

  double widest() {
    return major.stream().mapToDouble(tick -> tick.label.width()).max().orElse(0);
  }
}
