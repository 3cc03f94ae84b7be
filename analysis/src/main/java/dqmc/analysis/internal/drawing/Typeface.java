package dqmc.analysis.internal.drawing;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/** DejaVu Sans, upright and slanted, read from the program's own files. Not thread-safe. */
public final class Typeface {
  private final TrueTypeFont upright = load("DejaVuSans");
  private final TrueTypeFont slanted = load("DejaVuSans-Oblique");

  private static TrueTypeFont load(String name) {
    try (InputStream file =
        Typeface.class.getResourceAsStream("/net/sf/jasperreports/fonts/dejavu/" + name + ".ttf")) {
      TrueTypeFont font =
          new TTFParser().parse(new RandomAccessReadBuffer(Objects.requireNonNull(file, name)));
      // A ligature would not be found by a search of the text.
      font.setEnableGsub(false);
      return font;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  TrueTypeFont font(boolean italic) {
    return italic ? slanted : upright;
  }

  /** With U+FFFD for each character that the font lacks. */
  String printable(String text, boolean italic) {
    return text.codePoints()
        .mapToObj(c -> Character.toString(glyph(c, italic) == 0 ? 0xfffd : c))
        .collect(Collectors.joining());
  }

  private int glyph(int character, boolean italic) {
    try {
      return font(italic).getUnicodeCmapLookup().getGlyphId(character);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** At the size 1. */
  double width(String text, boolean italic) {
    return trace(text, italic, null);
  }

  /** At the size 1, with y upward. */
  Shape outline(String text, boolean italic) {
    Path2D outline = new Path2D.Double();
    trace(text, italic, outline);
    return outline;
  }

  private double trace(String text, boolean italic, @Nullable Path2D outline) {
    try {
      TrueTypeFont font = font(italic);
      double unit = 1.0 / font.getUnitsPerEm();
      double x = 0;
      for (int character : printable(text, italic).codePoints().toArray()) {
        int glyph = glyph(character, italic);
        GlyphData shape = outline == null ? null : font.getGlyph().getGlyph(glyph);
        if (outline != null && shape != null) {
          outline.append(
              shape.getPath().getPathIterator(new AffineTransform(unit, 0, 0, unit, x, 0)), false);
        }
        x += unit * font.getAdvanceWidth(glyph);
      }
      return x;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
