package dqmc.analysis.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.GlyphVector;
import java.awt.geom.Line2D;
import java.util.List;
import org.knowm.xchart.XYChart;

/** A chart whose horizontal axis shows marks in place of numbers, if there are any. */
class MarkedChart extends XYChart {
  private final List<Mark> marks;

  MarkedChart(int width, int height, List<Mark> marks) {
    super(width, height);
    this.marks = marks;
  }

  /** What lies between the library's drawing and the marks. */
  void paintCells(Graphics2D graphics) {}

  /** The vertical pixels of the top and the bottom of the frame. */
  final double[] frame() {
    double low = getScreenYFromChart(getStyler().getYAxisMin());
    double high = getScreenYFromChart(getStyler().getYAxisMax());
    double margin = (low - high) * (1 / getStyler().getPlotContentSize() - 1) / 2;
    return new double[] {high - margin, low + margin};
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    if (!marks.isEmpty()) {
      getStyler()
          .setXAxisTickLabelsFormattingFunction(value -> " ")
          .setPlotGridVerticalLinesVisible(false)
          .setPlotTicksMarksVisible(false)
          .setXAxisTickMarksColor(Color.WHITE)
          .setAxisTitlePadding(22);
    }
    super.paint(graphics, width, height);
    paintCells(graphics);
    graphics.setFont(getStyler().getAxisTitleFont());
    graphics.setStroke(new BasicStroke(0.7f));
    for (Mark mark : marks) {
      double x = getScreenXFromChart(mark.position());
      graphics.setColor(Color.GRAY);
      graphics.draw(new Line2D.Double(x, frame()[0], x, frame()[1]));
      write(graphics, mark.name(), x, frame()[1] + 22, 0.5);
    }
  }

  /** As an outline, with this share of its width left of x. */
  static void write(Graphics2D graphics, String text, double x, double y, double share) {
    GlyphVector glyphs =
        graphics.getFont().createGlyphVector(graphics.getFontRenderContext(), Figure.text(text));
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setColor(Color.BLACK);
    graphics.fill(
        glyphs.getOutline((float) (x - share * glyphs.getLogicalBounds().getWidth()), (float) y));
  }
}
