package dqmc.analysis.internal.drawing;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Letters are filled outlines, so Java's own font support is never loaded. */
public final class PngCanvas implements Canvas {
  public static final double PIXELS_PER_POINT = 300.0 / 72;

  private final Typeface typeface;
  private final BufferedImage page;
  private final Graphics2D graphics;

  public PngCanvas(double width, double height, Typeface typeface) {
    this.typeface = typeface;
    page =
        new BufferedImage(
            (int) Math.round(PIXELS_PER_POINT * width),
            (int) Math.round(PIXELS_PER_POINT * height),
            BufferedImage.TYPE_INT_RGB);
    graphics = page.createGraphics();
    graphics.fillRect(0, 0, page.getWidth(), page.getHeight());
    graphics.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  @Override
  public void fill(Shape shape, int color) {
    graphics.setColor(new Color(color, true));
    graphics.fill(shape);
  }

  @Override
  public void stroke(Shape shape, int color, double width, boolean dashed) {
    float[] dashes = dashed ? new float[] {(float) (DASH * width), (float) (GAP * width)} : null;
    graphics.setColor(new Color(color, true));
    graphics.setStroke(
        new BasicStroke((float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    graphics.draw(shape);
  }

  @Override
  public void write(Label label, double x, double y, boolean upward) {
    for (Label.Span span : label.spans()) {
      AffineTransform place = AffineTransform.getTranslateInstance(x, y);
      place.quadrantRotate(upward ? -1 : 0);
      place.translate(span.x(), -span.rise());
      place.scale(span.size(), -span.size());
      fill(place.createTransformedShape(typeface.outline(span.text(), span.italic())), 0xff000000);
    }
  }

  @Override
  public void image(BufferedImage pixels, Rectangle2D place) {
    AffineTransform onto = AffineTransform.getTranslateInstance(place.getX(), place.getY());
    onto.scale(place.getWidth() / pixels.getWidth(), place.getHeight() / pixels.getHeight());
    graphics.drawImage(pixels, onto, null);
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    Shape before = graphics.getClip();
    graphics.clip(box);
    drawing.run();
    graphics.setClip(before);
  }

  @Override
  public byte[] finish() {
    graphics.dispose();
    return encode(page);
  }

  static byte[] encode(BufferedImage pixels) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(pixels, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
