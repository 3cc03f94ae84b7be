package dqmc.analysis;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/**
 * The text of a file as editors and spreadsheets save it, with "\n" between lines.
 *
 * @param guessedEncoding whether the bytes were no Unicode, and so were read as Windows-1252
 */
public record TextFile(String text, boolean guessedEncoding) {
  /** Byte-order marks and their encodings, the longest first. */
  private static final List<List<String>> MARKS =
      List.of(
          List.of("0000feff", "UTF-32BE"),
          List.of("fffe0000", "UTF-32LE"),
          List.of("feff", "UTF-16BE"),
          List.of("fffe", "UTF-16LE"));

  public static TextFile decode(byte[] bytes) {
    Charset charset = charset(bytes);
    String text = new String(bytes, charset);
    // The strict decoder needs twice the room, so it sees only a text that may have failed.
    boolean guessed = text.indexOf('\uFFFD') >= 0 && !isValid(bytes, charset);
    if (guessed) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    // Marks also turn up inside joined files, and DOS ends a file with Ctrl-Z.
    text = withNewlines(text.replace("\uFEFF", ""));
    return new TextFile(text.indexOf(0x1a) < 0 ? text : text.replaceAll("\\x1a\\s*$", ""), guessed);
  }

  private static boolean isValid(byte[] bytes, Charset charset) {
    try {
      charset.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  /** A line ends in CR, or in LF after up to two of them. */
  private static String withNewlines(String text) {
    if (text.indexOf('\r') < 0) {
      return text;
    }
    StringBuilder result = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '\r') {
        result.append(c);
      } else if (!text.startsWith("\n", i + 1) && !text.startsWith("\r\n", i + 1)) {
        result.append('\n');
      }
    }
    return result.toString();
  }

  private static Charset charset(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    for (List<String> mark : MARKS) {
      if (start.startsWith(mark.get(0))) {
        return Charset.forName(mark.get(1));
      }
    }
    // Without a mark, UTF-16 shows by the zero half of its ASCII characters.
    int[] zeros = new int[2];
    for (int i = 0; i < bytes.length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) <= bytes.length / 4) {
      return StandardCharsets.UTF_8;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }
}
