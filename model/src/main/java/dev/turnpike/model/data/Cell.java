package dev.turnpike.model.data;

import dev.turnpike.model.text.Numbers;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a cell's text can mean.
 *
 * @param withPoint its value if a point marks decimals, or else NaN
 * @param withComma the same for a comma
 * @param flags the letters that a statistical office put after it
 */
record Cell(Kind kind, double withPoint, double withComma, String flags) {
  enum Kind {
    MISSING,
    NUMBER,
    PERCENT,
    DATE,
    TEXT
  }

  private static final Set<String> MISSING_MARKS =
      Set.of("", ".", "..", ":", "na", "n/a", "nan", "#n/a");

  /** Eurostat's, such as p for provisional. "bn" would be billions. */
  private static final Pattern FLAGGED = Pattern.compile("(.*[\\d:]) (?!bn$)([bcdefnprsuz]{1,3})");

  private static final Pattern WITH_POINT = form('.', ',');
  private static final Pattern WITH_COMMA = form(',', '.');

  private static Pattern form(char decimal, char group) {
    return Pattern.compile(
        "[+-]?(?=["
            + decimal
            + "]?\\d)(\\d*|[1-9]\\d{0,2}(?:["
            + group
            + "'’ \u202F\u2009]\\d{3})+)(["
            + decimal
            + "]\\d*)?([eEdD][+-]?\\d+)?");
  }

  static Cell of(String text) {
    if (text.isEmpty() || !Character.isDigit(text.charAt(text.length() - 1))) {
      return ofMarked(text);
    }
    Cell number = number(Kind.NUMBER, text, 0);
    return number.isNumber() ? number : date(text);
  }

  private static Cell ofMarked(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    if (MISSING_MARKS.contains(word)) {
      return plain(Kind.MISSING, Double.NaN);
    }
    if (word.equals("true") || word.equals("false")) {
      return plain(Kind.NUMBER, word.equals("true") ? 1 : 0);
    }
    if (text.endsWith("%")) {
      return number(Kind.PERCENT, text.replaceFirst("[ \u202F\u2009]?%$", ""), 2);
    }
    Matcher flagged = FLAGGED.matcher(text);
    if (flagged.matches()) {
      Cell bare = of(flagged.group(1));
      return new Cell(bare.kind(), bare.withPoint(), bare.withComma(), flagged.group(2));
    }
    return text.endsWith("Z") ? date(text) : number(Kind.NUMBER, text, 0);
  }

  private static Cell plain(Kind kind, double value) {
    return new Cell(kind, value, value, "");
  }

  private static Cell date(String text) {
    double years = Dates.years(text);
    return plain(Double.isNaN(years) ? Kind.TEXT : Kind.DATE, years);
  }

  /** The decimal mark is moved left by {@code shift} places. */
  private static Cell number(Kind kind, String text, int shift) {
    String plain = text;
    for (int i = 0; i < Numbers.MINUS_SIGNS.length(); i++) {
      plain = plain.replace(Numbers.MINUS_SIGNS.charAt(i), '-');
    }
    double withPoint = parse(plain, WITH_POINT, '.', shift);
    double withComma =
        plain.indexOf('.') < 0 && plain.indexOf(',') < 0
            ? withPoint
            : parse(plain, WITH_COMMA, ',', shift);
    return new Cell(
        Double.isNaN(withPoint) && Double.isNaN(withComma) ? Kind.TEXT : kind,
        withPoint,
        withComma,
        "");
  }

  /** NaN for text that is not a finite number under this mark. */
  private static double parse(String text, Pattern form, char decimal, int shift) {
    if (!form.matcher(text).matches()) {
      return Double.NaN;
    }
    StringBuilder digits = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == decimal || c == '-' || Character.isLetterOrDigit(c)) {
        digits.append(c == decimal ? '.' : Character.isLetter(c) ? 'e' : c);
      }
    }
    double value = Double.parseDouble(digits.toString());
    if (!Double.isFinite(value)) {
      return Double.NaN;
    }
    return shift == 0 ? value : BigDecimal.valueOf(value).movePointLeft(shift).doubleValue();
  }

  /** Whether the text belongs below a header: a number, a date, or the mark of a missing one. */
  static boolean isValue(String text) {
    return !text.isEmpty() && (of(text).kind() != Kind.TEXT || Dates.isLocal(text));
  }

  boolean isNumber() {
    return kind == Kind.NUMBER || kind == Kind.PERCENT;
  }

  /** Its value under a point if it has one, and else under a comma. */
  double either() {
    return Double.isNaN(withPoint) ? withComma : withPoint;
  }
}
