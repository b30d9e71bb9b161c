package dev.turnpike.model.text;

import dev.turnpike.model.InputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers as people type and read them, in every locale alike. */
public final class Numbers {
  /** Dashes that word processors put in place of a minus sign. */
  public static final String MINUS_SIGNS = "\u2212\u2010\u2011\u2012\u2013\u2014\uFE63\uFF0D";

  private static final Pattern DASH = Pattern.compile("[" + MINUS_SIGNS + "]");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+(_\\d{3})*\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?\\.?inf(inity)?");

  private Numbers() {}

  /** Reads a decimal number or {@code inf}; {@code place} is named if the text is neither. */
  public static double parse(String place, String text) {
    String plain = DASH.matcher(text).replaceAll("-").replace('\u00A0', ' ').strip();
    if (DECIMAL.matcher(plain).matches()) {
      return Double.parseDouble(plain.replace("_", ""));
    }
    if (INFINITE.matcher(plain).matches()) {
      return plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    throw new InputException(
        place,
        "'" + text + "' is not a number",
        plain.contains(",")
            ? "Use a point for decimals and no commas, as in 0.015 or 1000000."
            : "Write a plain number, such as 3, 0.015 or 1e-6.");
  }

  /** Reads a whole number, which may be written as 1e6. */
  public static long parseWhole(String place, String text) {
    double value = parse(place, text);
    if (value != Math.rint(value) || Math.abs(value) >= 0x1p63) {
      throw new InputException(
          place,
          "'" + text + "' is not a whole number of at most 18 digits",
          "Write one such as 100 or 1e6.");
    }
    return text.strip().matches("-?\\d+") ? Long.parseLong(text.strip()) : (long) value;
  }

  /** Text that reads back to the same value, without a needless ".0". */
  public static String exact(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "inf" : "-inf";
    }
    return isWhole(value) ? Long.toString((long) value) : Double.toString(value);
  }

  /** Whether the value is a whole number small enough to be written out in digits. */
  public static boolean isWhole(double value) {
    return Math.abs(value) < 1e15 && Double.compare(value, (double) (long) value) == 0;
  }

  /** The value to so many significant digits, without trailing zeros. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return exact(value + 0.0);
    }
    BigDecimal decimal = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    boolean plain = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e12;
    return plain ? decimal.toPlainString() : decimal.toString().replace('E', 'e');
  }

  /** A count with its thousands set apart. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
