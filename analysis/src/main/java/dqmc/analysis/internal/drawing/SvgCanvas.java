package dqmc.analysis.internal.drawing;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

/** Each label is one text element, which an editor can change and a search can find. */
public final class SvgCanvas implements Canvas {
  private final StringBuilder out = new StringBuilder();

  public SvgCanvas(double width, double height) {
    print(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='%1$spt' height='%2$spt' viewBox='0 0 %1$s %2$s' font-family='DejaVu Sans, Verdana, sans-serif' stroke-linejoin='round'>\n",
        width, height);
    fill(new Rectangle2D.Double(0, 0, width, height), 0xffffffff);
  }

  private void print(String form, Object... values) {
    out.append(
        form.replace('\'', '"')
            .formatted(
                Arrays.stream(values).map(v -> v instanceof Double d ? number(d) : v).toArray()));
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(100 * value), 2).stripTrailingZeros().toPlainString();
  }

  private static String outline(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] values = new double[6];
    for (PathIterator steps = shape.getPathIterator(null); !steps.isDone(); steps.next()) {
      int kind = steps.currentSegment(values);
      path.append("MLQCZ".charAt(kind));
      for (int k = 0; kind != PathIterator.SEG_CLOSE && k < 2 * Math.max(1, kind); k++) {
        path.append(number(values[k])).append(' ');
      }
    }
    return path.toString().trim();
  }

  private static String paint(String property, int color) {
    String opacity =
        color >>> 24 == 0xff
            ? ""
            : " " + property + "-opacity=\"" + number((color >>> 24) / 255.0) + '"';
    return "%s=\"#%06x\"%s".formatted(property, color & 0xffffff, opacity);
  }

  @Override
  public void fill(Shape shape, int color) {
    print("<path d='%s' %s/>\n", outline(shape), paint("fill", color));
  }

  @Override
  public void stroke(Shape shape, int color, double width, boolean dashed) {
    print(
        "<path d='%s' fill='none' %s stroke-width='%s'",
        outline(shape), paint("stroke", color), width);
    print(dashed ? " stroke-dasharray='%s %s'/>\n" : "/>\n", DASH * width, GAP * width);
  }

  @Override
  public void write(Label label, double x, double y, boolean upward) {
    if (label.isEmpty()) {
      return;
    }
    print(
        "<text xml:space='preserve' transform='translate(%s %s)%s'>",
        x, y, upward ? " rotate(-90)" : "");
    double end = 0;
    double rise = 0;
    for (Label.Span span : label.spans()) {
      print("<tspan font-size='%s'%s", span.size(), span.italic() ? " font-style=\"italic\"" : "");
      print(
          Math.abs(span.x() - end) + Math.abs(rise - span.rise()) < 0.005
              ? ">"
              : " dx='%s' dy='%s'>",
          span.x() - end,
          rise - span.rise());
      print(
          "%s</tspan>",
          span.text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
      end = span.x() + span.width();
      rise = span.rise();
    }
    print("</text>\n");
  }

  @Override
  public void image(BufferedImage pixels, Rectangle2D place) {
    print(
        "<image %s preserveAspectRatio='none' xlink:href='data:image/png;base64,%s'/>\n",
        box(place), Base64.getEncoder().encodeToString(PngCanvas.encode(pixels)));
  }

  private static String box(Rectangle2D box) {
    return "x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\""
        .formatted(
            number(box.getX()),
            number(box.getY()),
            number(box.getWidth()),
            number(box.getHeight()));
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    // Figures on one web page share their names, so a name follows from the box.
    String name = "clip" + out.length() + "-" + Integer.toHexString(box(box).hashCode());
    print(
        "<clipPath id='%1$s'><rect %2$s/></clipPath><g clip-path='url(#%1$s)'>\n", name, box(box));
    drawing.run();
    print("</g>\n");
  }

  @Override
  public byte[] finish() {
    return (out + "</svg>\n").getBytes(StandardCharsets.UTF_8);
  }
}
