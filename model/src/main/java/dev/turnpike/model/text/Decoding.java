package dev.turnpike.model.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a file's bytes as text, however an editor saved them. */
public final class Decoding {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final Pattern LINE_END = Pattern.compile("\r\n?|[\u0085\u2028\u2029]");

  private Decoding() {}

  /** Decodes UTF-8, UTF-16 or UTF-32, and failing those Windows-1252, then {@link #clean}s. */
  public static String decode(byte[] bytes) {
    Charset charset = unicodeForm(bytes);
    try {
      return clean(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException notUnicode) {
      return clean(new String(bytes, charset.equals(UTF_8) ? WINDOWS : charset));
    }
  }

  /** The encoding that a file's first bytes suggest, and the one to use if the rest belies it. */
  public static List<Charset> candidates(byte[] start) {
    Charset charset = unicodeForm(start);
    return charset.equals(UTF_8) ? List.of(charset, WINDOWS) : List.of(charset);
  }

  /** Drops byte-order and end-of-file marks, composes accents, and ends lines with a line feed. */
  public static String clean(String text) {
    String bare = text.replace("\uFEFF", "").replace("\u001A", "");
    return Normalizer.normalize(LINE_END.matcher(bare).replaceAll("\n"), Normalizer.Form.NFC);
  }

  /** Whether the text could have come from decoding any bytes as Windows-1252. */
  public static boolean isWestern(String text) {
    return WINDOWS.newEncoder().canEncode(text.replace("\uFFFD", "").replace('μ', 'µ'));
  }

  private static Charset unicodeForm(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    if (startsWith(bytes, 0xFF, 0xFE) || mostlyZero(bytes, 1)) {
      return StandardCharsets.UTF_16LE;
    }
    if (startsWith(bytes, 0xFE, 0xFF) || mostlyZero(bytes, 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    return bytes.length >= mark.length
        && IntStream.range(0, mark.length).allMatch(i -> bytes[i] == (byte) mark[i]);
  }

  /** UTF-16 without a mark shows itself by the zero in every other byte of Latin text. */
  private static boolean mostlyZero(byte[] bytes, int parity) {
    int pairs = Math.min(bytes.length / 2, 1024);
    return IntStream.range(0, pairs).filter(i -> bytes[2 * i + parity] == 0).count() * 2 > pairs;
  }
}
