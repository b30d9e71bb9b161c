package dev.turnpike.model.data;

import dev.turnpike.model.InputException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds rows that sum up the others, and so are not data. */
final class Totals {
  private static final String WORDS =
      "(grand |sub-?)?totals?|sum|average|avg\\.?|mean|gesamt|insgesamt|summe|mittelwert|durchschnitt|moyenne|totale|totaal|promedio|合計|合计|итого";
  private static final Pattern LABEL = Pattern.compile("(?iu)(" + WORDS + "):?");
  private static final Pattern STARTS_AS_LABEL =
      Pattern.compile("(?isu)(" + WORDS + "|all|overall|world)\\b.*");

  /** How closely a total, which may be rounded, agrees with the rows above it. */
  private static final double AGREEMENT = 1e-3;

  private static final int LONGEST_LABEL = 40;

  private static final String REMEDY =
      "Remove it, or if it is data, give it a label like the others.";

  private Totals() {}

  static boolean mayBeLabel(String cell) {
    return !cell.isEmpty()
        && Character.isLetter(cell.charAt(0))
        && cell.length() < LONGEST_LABEL
        && STARTS_AS_LABEL.matcher(cell).matches();
  }

  /** Refuses a last row that is labelled as one. A label that earlier rows share is a code. */
  static void requireNoLabel(Sheet sheet) {
    for (int column = 0; column < sheet.names().size(); column++) {
      List<String> cells = sheet.cells(sheet.rows(), column);
      String label = cells.get(cells.size() - 1);
      if (LABEL.matcher(label).matches() && cells.indexOf(label) == cells.size() - 1) {
        throw refusal(sheet);
      }
    }
  }

  private static InputException refusal(Sheet sheet) {
    return new InputException(
        sheet.place(sheet.rows()[sheet.rows().length - 1]),
        "this looks like a row of totals or averages",
        REMEDY);
  }

  /**
   * Refuses a last row whose numbers show it to be one, and warns of others that may be. {@code
   * read} are the values that the model uses.
   */
  static void check(Sheet sheet, Collection<double[]> read) {
    int[] rows = sheet.rows();
    int last = rows.length - 1;
    boolean sums = last > 1 && read.stream().anyMatch(values -> endsWithSumOver(values, 1));
    boolean averages = last > 1 && read.stream().anyMatch(values -> endsWithSumOver(values, last));
    for (int column = 0; column < sheet.names().size(); column++) {
      List<String> cells = sheet.cells(rows, column);
      List<String> above = cells.subList(0, last);
      String label = cells.get(last);
      boolean amongDates =
          last > 0
              && !label.isEmpty()
              && !Cell.isValue(label)
              && above.stream().allMatch(Cell::isValue)
              && isLabels(sheet, column);
      boolean unlabelled = label.isEmpty() && isLabels(sheet, column) && !above.contains("");
      boolean named = STARTS_AS_LABEL.matcher(label).matches() && !above.contains(label);
      if (((named || amongDates) && (sums || averages)) || (unlabelled && sums)) {
        throw refusal(sheet);
      }
      if ((amongDates && Character.isLetter(label.charAt(0))) || (unlabelled && averages)) {
        suspect(sheet, rows[last]);
      } else if (last > 0 && isLabels(sheet, column)) {
        suspectWithin(sheet, cells);
      }
    }
  }

  /** A label that other rows share is a code, unless the rest are dates. */
  private static void suspectWithin(Sheet sheet, List<String> labels) {
    int[] totals =
        IntStream.range(0, labels.size())
            .filter(i -> LABEL.matcher(labels.get(i)).matches())
            .toArray();
    if (totals.length == 1 || (totals.length > 1 && labels.stream().anyMatch(Dates::isPeriod))) {
      suspect(sheet, sheet.rows()[totals[0]]);
    }
  }

  private static void suspect(Sheet sheet, int row) {
    sheet.warn(sheet.place(row) + " may sum up other rows, and was read as data. " + REMEDY);
  }

  private static boolean isLabels(Sheet sheet, int column) {
    String first = sheet.cell(sheet.rows()[0], column);
    return Dates.namesTime(sheet.names().get(column))
        || (column == sheet.firstColumn() && sheet.names().size() > column + 1)
        || Set.of(Cell.Kind.TEXT, Cell.Kind.DATE).contains(Cell.of(first).kind());
  }

  private static boolean endsWithSumOver(double[] values, int divisor) {
    double last = values[values.length - 1];
    double above =
        DoubleStream.of(values).limit(values.length - 1).filter(Double::isFinite).sum() / divisor;
    return last != 0 && Math.abs(last - above) <= AGREEMENT * Math.abs(last);
  }
}
