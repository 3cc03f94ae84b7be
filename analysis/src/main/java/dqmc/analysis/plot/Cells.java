package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.PngCanvas;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Values on a grid of coordinates, as colors, and the bar that explains them. */
final class Cells {
  /** Five stops of viridis, whose lightness rises evenly. */
  private static final List<Integer> SEQUENTIAL =
      List.of(0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725);

  /** For values of both signs. */
  private static final List<Integer> DIVERGING = List.of(0x0072b2, 0xf7f7f7, 0xd55e00);

  private static final int MISSING = 0xffffff;
  private static final int BAR_STEPS = 256;

  final String name;
  final List<Double> x;
  final List<Double> y;
  private final double[][] values;
  private final boolean followsRoot;

  Cells(String name, List<Double> x, List<Double> y, double[][] values, boolean followsRoot) {
    this.name = name;
    this.x = x;
    this.y = y;
    this.values = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    this.followsRoot = followsRoot;
  }

  /** The coordinates, with half a cell beyond each end. */
  DoubleStream extent(boolean isHorizontal) {
    double[] sorted = (isHorizontal ? x : y).stream().mapToDouble(v -> v).sorted().toArray();
    int last = sorted.length - 1;
    double below = last == 0 ? 0.5 : (sorted[1] - sorted[0]) / 2;
    double above = last == 0 ? 0.5 : (sorted[last] - sorted[last - 1]) / 2;
    return DoubleStream.concat(
        Arrays.stream(sorted), DoubleStream.of(sorted[0] - below, sorted[last] + above));
  }

  Coloring coloring(Chart.Range given) {
    DoubleSummaryStatistics seen =
        Arrays.stream(values)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    double reach = Math.max(seen.getMax(), -seen.getMin());
    boolean bothSigns = seen.getMin() < -0.02 * reach && seen.getMax() > 0.02 * reach;
    Scale scale =
        Scale.of(
            bothSigns
                ? DoubleStream.of(-reach, reach)
                : DoubleStream.of(seen.getMin(), seen.getMax()),
            given,
            false,
            0);
    return new Coloring(
        scale,
        scale.from() < 0 && Math.abs(scale.from() + scale.to()) < 1e-9 * scale.to()
            ? DIVERGING
            : SEQUENTIAL,
        followsRoot);
  }

  record Coloring(Scale scale, List<Integer> stops, boolean followsRoot) {
    int of(double value) {
      double share = Math.max(0, Math.min(1, scale.share(value)));
      double place = (followsRoot ? Math.sqrt(share) : share) * (stops.size() - 1);
      int below = Math.min((int) place, stops.size() - 2);
      int color = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        int from = (stops.get(below) >> shift) & 0xff;
        int to = (stops.get(below + 1) >> shift) & 0xff;
        color |= (int) Math.round(from + (place - below) * (to - from)) << shift;
      }
      return Double.isFinite(value) ? color : MISSING;
    }

    BufferedImage bar() {
      BufferedImage pixels = new BufferedImage(1, BAR_STEPS, BufferedImage.TYPE_INT_RGB);
      IntStream.range(0, BAR_STEPS)
          .forEach(k -> pixels.setRGB(0, k, of(scale.value(1 - (k + 0.5) / BAR_STEPS))));
      return pixels;
    }
  }

  /** Each pixel takes the nearest cell. As rectangles, the cells would show seams. */
  BufferedImage pixels(Viewport view, Coloring coloring) {
    int[] columns = nearest(true, view.across(), view.frame().getWidth());
    int[] rows = nearest(false, view.upward(), view.frame().getHeight());
    BufferedImage pixels =
        new BufferedImage(columns.length, rows.length, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        pixels.setRGB(
            i,
            rows.length - 1 - j,
            columns[i] < 0 || rows[j] < 0 ? MISSING : coloring.of(values[columns[i]][rows[j]]));
      }
    }
    return pixels;
  }

  /** The cell of each pixel along an axis, or −1 beyond the cells. */
  private int[] nearest(boolean isHorizontal, Scale scale, double length) {
    double[] places = (isHorizontal ? x : y).stream().mapToDouble(scale::share).toArray();
    DoubleSummaryStatistics ends = extent(isHorizontal).map(scale::share).summaryStatistics();
    int count = (int) Math.ceil(PngCanvas.PIXELS_PER_POINT * length);
    return IntStream.range(0, count)
        .mapToDouble(pixel -> (pixel + 0.5) / count)
        .mapToInt(
            share ->
                share < ends.getMin() || share > ends.getMax()
                    ? -1
                    : IntStream.range(0, places.length)
                        .reduce(
                            0,
                            (a, b) ->
                                Math.abs(places[b] - share) < Math.abs(places[a] - share) ? b : a))
        .toArray();
  }
}
