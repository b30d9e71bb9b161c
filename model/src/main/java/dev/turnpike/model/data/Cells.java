package dev.turnpike.model.data;

import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Numbers;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One column's cells as numbers. Whether a point or a comma marks decimals shows in the cells
 * themselves.
 */
final class Cells {
  private static final Pattern NUMERIC =
      Pattern.compile(
          "[+"
              + Numbers.MINUS_SIGNS
              + "-]?[.,]?\\d[\\d.,'’ \u202F\u2009]*([eEdD][+"
              + Numbers.MINUS_SIGNS
              + "-]?\\d+)?");
  private static final Pattern WITH_POINT = form('.', ',');
  private static final Pattern WITH_COMMA = form(',', '.');

  /** A cell and its place, for messages. */
  private record Cell(long row, String text) {}

  /** The column as it reads under one decimal mark, up to the first cell that does not. */
  private static final class Reading {
    final DoubleStream.Builder values = DoubleStream.builder();
    @Nullable Cell refused;

    void take(double value, Cell cell) {
      if (refused == null && Double.isNaN(value)) {
        refused = cell;
      } else if (refused == null) {
        values.add(value);
      }
    }
  }

  private final String file;
  private final String column;
  private final Reading point = new Reading();
  private final Reading comma = new Reading();
  private @Nullable Cell ambiguous;
  private @Nullable Cell bad;

  Cells(String file, String column) {
    this.file = file;
    this.column = column;
  }

  static boolean looksNumeric(String text) {
    return NUMERIC.matcher(text).matches();
  }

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

  void add(long row, String text) {
    String plain = text;
    for (int i = 0; i < Numbers.MINUS_SIGNS.length(); i++) {
      plain = plain.replace(Numbers.MINUS_SIGNS.charAt(i), '-');
    }
    Cell cell = new Cell(row, text);
    double withPoint = parse(plain, WITH_POINT, '.');
    double withComma =
        comma.refused != null && !Double.isNaN(withPoint)
            ? Double.NaN
            : parse(plain, WITH_COMMA, ',');
    point.take(withPoint, cell);
    comma.take(withComma, cell);
    if (Double.isNaN(withPoint) && Double.isNaN(withComma)) {
      bad = bad == null ? cell : bad;
    } else if (ambiguous == null && withPoint != withComma) {
      ambiguous = cell;
    }
  }

  /** NaN for text that is not a finite number under this mark. */
  private static double parse(String text, Pattern form, char decimal) {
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
    return Double.isFinite(value) ? value : Double.NaN;
  }

  boolean isNumeric() {
    return point.refused == null || comma.refused == null;
  }

  /** The decimal mark, if the cells allow only one. */
  Optional<Character> mark() {
    return (point.refused == null) == (comma.refused == null)
        ? Optional.empty()
        : Optional.of(point.refused == null ? '.' : ',');
  }

  /** {@code shown} are the marks that the file's other columns allow alone. */
  double[] values(Set<Character> shown, char separator) {
    if (bad != null) {
      throw error(
          bad,
          bad.text().isEmpty() ? "the cell is empty" : quoted(bad) + " is not a number",
          "Write a plain number, with no unit or sign of currency or percent, or remove the row.");
    }
    if (point.refused != null && comma.refused != null) {
      boolean pointLater = point.refused.row() > comma.refused.row();
      Cell later = pointLater ? point.refused : comma.refused;
      throw error(
          later,
          quoted(later)
              + " and "
              + quoted(pointLater ? comma.refused : point.refused)
              + " mark their decimals differently",
          "Use a point throughout, or a comma throughout.");
    }
    char mark =
        mark().orElseGet(() -> shown.size() == 1 ? shown.iterator().next() : usualMark(separator));
    return (mark == '.' ? point : comma).values.build().toArray();
  }

  /** Files with semicolons come from places that write decimal commas. */
  private char usualMark(char separator) {
    char usual = separator == ';' ? ',' : '.';
    if (ambiguous != null && ambiguous.text().indexOf(usual) < 0) {
      throw error(
          ambiguous,
          quoted(ambiguous) + " could have decimals or thousands",
          "Save the numbers without separators of thousands, or with a fourth decimal.");
    }
    return usual;
  }

  private static String quoted(Cell cell) {
    return "'"
        + cell.text().substring(0, Math.min(40, cell.text().length())).replaceAll("\\p{Cc}", " ")
        + "'";
  }

  private InputException error(Cell cell, String problem, String remedy) {
    return new InputException(
        file + ", row " + cell.row() + ", column '" + column + "'", problem, remedy);
  }
}
