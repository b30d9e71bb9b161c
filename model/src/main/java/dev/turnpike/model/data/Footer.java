package dev.turnpike.model.data;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the notes below a table. A last row that only lacks its values is not one. */
final class Footer {
  private static final Pattern HEADED =
      Pattern.compile(
          "(?isu)((data )?sources?|notes?|last updated?|quelle|stand|fuente|fonte) ?:.*|©.*");
  private static final Pattern MARKED =
      Pattern.compile("(?s)\\D.*: .*|\\D*:|[*†].*|(?i)(sources?|notes?)");
  private static final Pattern SENTENCE =
      Pattern.compile("(?s)\\S*[^\\d\\s]\\S* +\\S+ +\\S.*\\p{L}.*");

  private Footer() {}

  /**
   * How many of the filled rows come before the notes.
   *
   * @param doubtful told of each note that could be data, since it has a number
   */
  static int start(Records records, int[] rows, IntConsumer doubtful) {
    int valueless = rows.length;
    while (valueless > 1
        && (!hasValues(records, rows[valueless - 1]) || isHeaded(records, rows[valueless - 1]))) {
      valueless--;
    }
    int block = rows.length;
    for (int i = valueless; i < rows.length; i++) {
      if (block == rows.length && records.extent(rows[i] - 1) == 0) {
        block = i;
      }
      String label = records.label(rows[i]);
      // Among labels, a name of three words is no sentence, unless a blank row sets it apart.
      boolean isApart =
          block <= i
              || (Cell.isValue(records.label(rows[0]))
                  && records.firstFilled(rows[i]) <= records.firstFilled(rows[0]));
      if (isHeaded(records, rows[i])
          || (hasValues(records, rows[0])
              && (MARKED.matcher(label).matches()
                  || (isApart && SENTENCE.matcher(label).matches())))) {
        int start = Math.min(block, i);
        IntStream.of(rows)
            .skip(start)
            .filter(
                row -> hasValues(records, row) && records.extent(row) >= records.extent(rows[0]))
            .forEach(doubtful);
        return start;
      }
    }
    return rows.length;
  }

  private static boolean isHeaded(Records records, int row) {
    return HEADED.matcher(records.label(row)).matches();
  }

  /** A legend may explain a mark, as in ": not available". */
  private static boolean hasValues(Records records, int row) {
    List<String> cells = records.row(row);
    boolean isLegend =
        records.extent(row) == 2
            && Cell.of(cells.get(0)).kind() == Cell.Kind.MISSING
            && !Cell.isValue(cells.get(1));
    return !isLegend && cells.stream().anyMatch(Cell::isValue);
  }
}
