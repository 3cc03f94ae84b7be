package dqmc.analysis.scaling;

import dqmc.analysis.Estimate;
import java.util.List;

/** The labels of the control parameter and of the value, as a figure takes them. */
public record Variables(String x, String y) {
  static Variables of(List<SizePoint> points) {
    return new Variables("control", Estimate.label(points.stream().map(SizePoint::y).toList()));
  }

  /** A label as a part of a formula. */
  static String inFormula(String label) {
    return label.matches("\\$[^$]*\\$")
        ? label.substring(1, label.length() - 1)
        : "\\text{" + label + "}";
  }
}
