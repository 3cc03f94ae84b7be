package dqmc.analysis.plot;

import dqmc.analysis.internal.drawing.Canvas;
import dqmc.analysis.internal.drawing.Label;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** The names of the curves, in as many columns as their height needs. */
final class Legend {
  private record Entry(Label label, List<Curve> curves) {}

  private static final double ROW = 1.3;
  private static final double SAMPLE = 1.8;
  private static final double PADDING = 0.3;

  private final List<Entry> entries = new ArrayList<>();
  private final double em;
  private final int rows;
  private final double columnWidth;

  /** Curves that share their name and their look share an entry. */
  Legend(List<Curve> curves, Pen pen, double widest, double highest) {
    em = pen.em();
    curves.stream()
        .filter(curve -> !curve.series().name().isEmpty())
        .collect(Collectors.groupingBy(Curve::marker, LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(
            same -> entries.add(new Entry(pen.label(same.get(0).series().name(), widest), same)));
    rows = Math.max(1, Math.min(entries.size(), (int) (highest / (ROW * em))));
    columnWidth =
        entries.stream().mapToDouble(entry -> entry.label.width()).max().orElse(0)
            + (SAMPLE + 3 * PADDING) * em;
  }

  int size() {
    return entries.size();
  }

  double width() {
    return columnWidth * Math.ceil(entries.size() / (double) rows);
  }

  double height() {
    return (rows * ROW + PADDING) * em;
  }

  void draw(Canvas canvas, Rectangle2D box) {
    for (int k = 0; k < entries.size(); k++) {
      int column = k / rows;
      double x = box.getX() + column * columnWidth + PADDING * em;
      double y = box.getY() + ((k % rows + 0.5) * ROW + PADDING / 2) * em;
      entries
          .get(k)
          .curves
          .forEach(
              curve ->
                  curve.drawSample(
                      canvas, new Rectangle2D.Double(x, y - 0.35 * em, SAMPLE * em, 0.7 * em)));
      canvas.write(
          entries.get(k).label, x + (SAMPLE + PADDING) * em, y + Pen.DIGITS * em / 2, false);
    }
  }
}
