package dqmc.analysis.internal.drawing;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.util.Matrix;

/** One page of vectors and text, with the letters that it uses embedded. */
public final class PdfCanvas implements Canvas {
  private interface Step {
    void take() throws IOException;
  }

  private final PDDocument document = new PDDocument();
  private final Map<Boolean, PDType0Font> fonts = new HashMap<>();
  private final Typeface typeface;
  private final PDPageContentStream page;

  public PdfCanvas(double width, double height, Typeface typeface) {
    this.typeface = typeface;
    document.addPage(new PDPage(new PDRectangle((float) width, (float) height)));
    try {
      page = new PDPageContentStream(document, document.getPage(0));
      page.transform(new Matrix(1, 0, 0, -1, 0, (float) height));
      page.setLineJoinStyle(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void isolated(Step step) {
    try {
      page.saveGraphicsState();
      step.take();
      page.restoreGraphicsState();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void trace(Shape shape) throws IOException {
    float[] p = new float[6];
    for (PathIterator steps = shape.getPathIterator(null); !steps.isDone(); steps.next()) {
      switch (steps.currentSegment(p)) {
        case PathIterator.SEG_MOVETO -> page.moveTo(p[0], p[1]);
        case PathIterator.SEG_LINETO -> page.lineTo(p[0], p[1]);
        case PathIterator.SEG_CUBICTO -> page.curveTo(p[0], p[1], p[2], p[3], p[4], p[5]);
        case PathIterator.SEG_CLOSE -> page.closePath();
        default -> throw new IllegalStateException("no figure has a quadratic curve");
      }
    }
  }

  private void use(int color) throws IOException {
    float[] parts = new Color(color, true).getRGBComponents(null);
    page.setStrokingColor(parts[0], parts[1], parts[2]);
    page.setNonStrokingColor(parts[0], parts[1], parts[2]);
    if (parts[3] < 1) {
      PDExtendedGraphicsState pale = new PDExtendedGraphicsState();
      pale.setNonStrokingAlphaConstant(parts[3]);
      pale.setStrokingAlphaConstant(parts[3]);
      page.setGraphicsStateParameters(pale);
    }
  }

  @Override
  public void fill(Shape shape, int color) {
    isolated(
        () -> {
          use(color);
          trace(shape);
          page.fill();
        });
  }

  @Override
  public void stroke(Shape shape, int color, double width, boolean dashed) {
    isolated(
        () -> {
          use(color);
          page.setLineWidth((float) width);
          if (dashed) {
            page.setLineDashPattern(new float[] {(float) (DASH * width), (float) (GAP * width)}, 0);
          }
          trace(shape);
          page.stroke();
        });
  }

  @Override
  public void write(Label label, double x, double y, boolean upward) {
    isolated(
        () -> {
          page.transform(
              upward
                  ? new Matrix(0, -1, -1, 0, (float) x, (float) y)
                  : new Matrix(1, 0, 0, -1, (float) x, (float) y));
          page.beginText();
          for (Label.Span span : label.spans()) {
            if (!fonts.containsKey(span.italic())) {
              fonts.put(
                  span.italic(), PDType0Font.load(document, typeface.font(span.italic()), true));
            }
            page.setFont(fonts.get(span.italic()), (float) span.size());
            page.setTextMatrix(Matrix.getTranslateInstance((float) span.x(), (float) span.rise()));
            page.showText(typeface.printable(span.text(), span.italic()));
          }
          page.endText();
        });
  }

  @Override
  public void image(BufferedImage pixels, Rectangle2D place) {
    AffineTransform onto =
        new AffineTransform(
            place.getWidth(), 0, 0, -place.getHeight(), place.getX(), place.getMaxY());
    isolated(
        () -> page.drawImage(LosslessFactory.createFromImage(document, pixels), new Matrix(onto)));
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    isolated(
        () -> {
          trace(box);
          page.clip();
          drawing.run();
        });
  }

  @Override
  public byte[] finish() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (document) {
      page.close();
      // Compressed objects would need PDF 1.6, of which pdflatex warns.
      document.save(bytes, CompressParameters.NO_COMPRESSION);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
