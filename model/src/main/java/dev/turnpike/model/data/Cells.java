package dev.turnpike.model.data;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Expr;
import dev.turnpike.model.syntax.Expr.Name;
import dev.turnpike.model.text.Numbers;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One column's cells as numbers. Whether a point or a comma marks decimals shows in the cells. */
final class Cells {
  private static final int LONGEST_QUOTED = 40;

  /** What surveys and weather stations write for a missing value. */
  private static final Set<Double> SENTINELS =
      Set.of(-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0);

  /** A sentinel is suspected if it is this many times the lowest of the other values. */
  private static final double SENTINEL_DISTANCE = 5;

  private static final int NONE = -1;

  private final Sheet sheet;
  private final int column;
  private final int[] rows;
  private final double[] withPoint;
  private final double[] withComma;
  private final Set<String> flags = new TreeSet<>();

  /** The first row of each kind. A plain 0 may stand among percentages, and is not counted. */
  private final Map<Cell.Kind, Integer> first = new EnumMap<>(Cell.Kind.class);

  private int needsPoint = NONE;
  private int needsComma = NONE;
  private int ambiguous = NONE;
  private boolean isCode;

  Cells(Sheet sheet, int column, int[] rows) {
    this.sheet = sheet;
    this.column = column;
    this.rows = rows;
    withPoint = new double[rows.length];
    withComma = new double[rows.length];
    for (int i = 0; i < rows.length && !first.containsKey(Cell.Kind.TEXT); i++) {
      add(i, sheet.cell(rows[i], column));
    }
  }

  private void add(int i, String text) {
    Cell cell = Cell.of(text);
    withPoint[i] = cell.withPoint();
    withComma[i] = cell.withComma();
    if (cell.withPoint() != 0) {
      first.putIfAbsent(cell.kind(), rows[i]);
    }
    if (!cell.flags().isEmpty()) {
      flags.add(cell.flags());
    }
    if (!cell.isNumber()) {
      return;
    }
    isCode |= text.length() > 1 && text.charAt(0) == '0' && Character.isDigit(text.charAt(1));
    if (Double.isNaN(cell.withComma())) {
      needsPoint = needsPoint == NONE ? rows[i] : needsPoint;
    } else if (Double.isNaN(cell.withPoint())) {
      needsComma = needsComma == NONE ? rows[i] : needsComma;
    } else if (cell.withPoint() != cell.withComma()) {
      ambiguous = ambiguous == NONE ? rows[i] : ambiguous;
    }
  }

  /** Whether every cell is a number or a date, and none is missing. */
  boolean isComplete() {
    return !first.containsKey(Cell.Kind.MISSING) && defect().isEmpty();
  }

  /** The decimal mark, if the cells allow only one. Codes such as 01.02 show nothing. */
  Optional<Character> mark() {
    return isCode
            || first.containsKey(Cell.Kind.TEXT)
            || (needsPoint == NONE) == (needsComma == NONE)
        ? Optional.empty()
        : Optional.of(needsPoint == NONE ? ',' : '.');
  }

  /** NaN where a cell is missing. */
  double[] values() {
    Optional<InputException> defect = defect();
    if (defect.isPresent()) {
      throw defect.get();
    }
    boolean comma =
        needsComma != NONE || (needsPoint == NONE && ambiguous != NONE && markOfFile() == ',');
    double[] values = comma ? withComma : withPoint;
    if (!flags.isEmpty()) {
      sheet.warn(
          "Column '"
              + sheet.names().get(column)
              + "' of "
              + sheet.name()
              + " has the flags "
              + String.join(", ", flags)
              + " after its numbers, which were read without them. If these are units, convert the numbers.");
    }
    suspectSentinel(values);
    return values;
  }

  private Optional<InputException> defect() {
    Integer text = first.get(Cell.Kind.TEXT);
    if (text != null) {
      return Optional.of(
          sheet.error(
              text, column, quoted(text) + " is not a number", remedy(sheet.cell(text, column))));
    }
    List<Integer> kinds =
        Stream.of(Cell.Kind.NUMBER, Cell.Kind.PERCENT, Cell.Kind.DATE)
            .filter(first::containsKey)
            .map(first::get)
            .sorted()
            .toList();
    if (kinds.size() > 1) {
      return Optional.of(
          sheet.error(
              kinds.get(1),
              column,
              quoted(kinds.get(1)) + " and " + quoted(kinds.get(0)) + " are of different kinds",
              "Write a column as plain numbers, as percentages or as dates throughout."));
    }
    if (needsPoint != NONE && needsComma != NONE) {
      int later = Math.max(needsPoint, needsComma);
      return Optional.of(
          sheet.error(
              later,
              column,
              quoted(later)
                  + " and "
                  + quoted(Math.min(needsPoint, needsComma))
                  + " mark their decimals differently",
              "Use a point throughout, or a comma throughout."));
    }
    return Optional.empty();
  }

  private static String remedy(String text) {
    if (Dates.isLocal(text)) {
      return "If it is a date, write it with the year first, as in 2020-12-31.";
    }
    if (text.startsWith("=")) {
      return "The formula has no saved value. Open the file in a spreadsheet program, and save it again.";
    }
    return text.startsWith("'")
        ? "It is stored as text. Convert the column to numbers."
        : "Write a plain number, with no unit or sign of currency, or NA if it is missing.";
  }

  /**
   * The other columns come first. Failing them, commas separate where points mark decimals, and
   * semicolons where commas do.
   */
  private char markOfFile() {
    char separator = sheet.names().size() > 1 ? sheet.separator() : '\n';
    char usual = separator == ';' ? ',' : '.';
    boolean fitsSeparator =
        ",; ".indexOf(separator) >= 0 && sheet.cell(ambiguous, column).indexOf(usual) >= 0;
    Optional<Character> shown = sheet.markShown();
    String remedy = "Save the numbers without separators of thousands, or with a fourth decimal.";
    if (shown.isEmpty() && !fitsSeparator) {
      throw sheet.error(
          ambiguous, column, quoted(ambiguous) + " could have decimals or thousands", remedy);
    }
    char mark = shown.orElse(usual);
    if (fitsSeparator && (mark != usual || (shown.isEmpty() && separator == ';'))) {
      Cell cell = Cell.of(sheet.cell(ambiguous, column));
      sheet.warn(
          sheet.place(ambiguous, column)
              + ": "
              + quoted(ambiguous)
              + " could have decimals or thousands, and was read as "
              + Numbers.exact(mark == '.' ? cell.withPoint() : cell.withComma())
              + ". "
              + remedy);
    }
    return mark;
  }

  private void suspectSentinel(double[] values) {
    double lowest = DoubleStream.of(values).filter(Double::isFinite).min().orElse(0);
    if (SENTINELS.contains(lowest)
        && DoubleStream.of(values).filter(value -> value > lowest).min().orElse(lowest)
            > lowest / SENTINEL_DISTANCE) {
      int row =
          rows[
              IntStream.range(0, rows.length)
                  .filter(i -> values[i] == lowest)
                  .findFirst()
                  .orElseThrow()];
      sheet.warn(
          sheet.place(row, column)
              + ": "
              + quoted(row)
              + " was read as a number. If it stands for a missing value, write NA.");
    }
  }

  /** What to say if a use of this name needs a cell that is missing; null if none is. */
  Expr.@Nullable Gap gap(Name use) {
    Integer row = first.get(Cell.Kind.MISSING);
    if (row == null) {
      return null;
    }
    int count =
        (int)
            IntStream.range(0, rows.length)
                .filter(i -> Double.isNaN(withPoint[i]) && Double.isNaN(withComma[i]))
                .count();
    return new Expr.Gap(
        "'"
            + use.text()
            + "' is missing in "
            + (count == 1
                ? "1 row of " + sheet.name() + ", which is"
                : Numbers.count(count) + " rows of " + sheet.name() + ", first in")
            + " row "
            + (row + 1),
        "Fill in the cells, or use only the rows that have a value, as in: sum(... when known("
            + use.text()
            + "))",
        use.span());
  }

  private String quoted(int row) {
    String text = sheet.cell(row, column).replaceFirst("^'", "");
    return "'"
        + text.substring(0, Math.min(LONGEST_QUOTED, text.length())).replaceAll("\\p{Cc}", " ")
        + "'";
  }
}
