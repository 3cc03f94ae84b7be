package dqmc.analysis.scaling;

import dqmc.analysis.Estimate;
import dqmc.analysis.plot.Plot;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A value y at the control parameter x, on a lattice of this linear size. */
public record SizePoint(double size, double x, Estimate y) {
  public SizePoint {
    if (!(size > 0 && Double.isFinite(size + x + y.getMean() + y.getError()))) {
      throw new IllegalArgumentException(
          "the point with size "
              + size
              + ", x = "
              + x
              + " and y = "
              + y
              + " needs a positive size, finite values and an error bar that can be trusted");
    }
  }

  /** The points of each size, with both sizes and x ascending. */
  static List<List<SizePoint>> bySize(List<SizePoint> points) {
    return List.copyOf(
        points.stream()
            .sorted(Comparator.comparingDouble(SizePoint::x))
            .collect(Collectors.groupingBy(SizePoint::size, TreeMap::new, Collectors.toList()))
            .values());
  }

  static Plot plot(List<SizePoint> points, String xLabel, String yLabel, boolean joined) {
    Plot plot = Plot.of(xLabel, yLabel);
    for (List<SizePoint> curve : bySize(points)) {
      String name =
          "$L$ = " + BigDecimal.valueOf(curve.get(0).size).stripTrailingZeros().toPlainString();
      double[] x = curve.stream().mapToDouble(SizePoint::x).toArray();
      List<Estimate> y = curve.stream().map(SizePoint::y).toList();
      plot = joined ? plot.joinedPoints(name, x, y) : plot.points(name, x, y);
    }
    return plot;
  }
}
