package dev.turnpike.model.data;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A file's separator and its row of names: those under which most of the wanted names appear.
 *
 * @param row counted from 0
 * @param extent its cells, up to the last that is filled
 */
record Header(char separator, int row, int extent, long matches, boolean isComment) {
  private static final String SEPARATORS = ";\t,|";
  static final int ROWS_SEARCHED = 100;

  static Header of(DataFile file, Set<String> wanted) {
    Optional<Header> delimited =
        SEPARATORS
            .chars()
            .mapToObj(separator -> under((char) separator, file, wanted))
            .flatMap(Optional::stream)
            .max(
                Comparator.comparingLong(Header::matches)
                    .thenComparing(each -> !each.isComment())
                    .thenComparingInt(Header::extent));
    // Names often hold spaces, so spaces separate only where that finds more of them.
    return under(Records.SPACE, file, wanted)
        .filter(spaced -> spaced.matches() > delimited.map(Header::matches).orElse(0L))
        .or(() -> delimited)
        .orElseThrow(
            () ->
                new InputException(
                    file.name(),
                    "there is no row of column names",
                    "Save the sheet as CSV, with the names above the numbers."));
  }

  /** Above the numbers, the last row with the most wanted names, and of those the widest. */
  private static Optional<Header> under(char separator, DataFile file, Set<String> wanted) {
    Records rows = new Records(file.text(), separator, ROWS_SEARCHED);
    boolean hasValues = IntStream.range(0, rows.size()).anyMatch(row -> holdsValues(rows.row(row)));
    Header best = null;
    boolean belowNames = false;
    for (int row = 0; row < rows.size(); row++) {
      List<String> cells = rows.row(row);
      boolean values = holdsValues(cells);
      Header next =
          new Header(
              separator,
              row,
              rows.extent(row),
              countWanted(cells, values, wanted),
              rows.isComment(row));
      if (next.extent() == 0 || (next.isComment() && next.matches() == 0)) {
        continue;
      }
      long most = best == null ? 0 : best.matches();
      boolean isWider = best != null && next.extent() > best.extent();
      boolean better;
      if (next.matches() != most) {
        better = next.matches() > most;
      } else if (values) {
        better = isWider && isOfYears(cells);
      } else {
        better =
            best == null
                || ((belowNames && most == 0)
                    ? (isWider && next.fitsRowBelow(rows))
                    : next.ranksAbove(best, hasValues));
      }
      if (better
          && (!(next.isComment() || separator == Records.SPACE) || next.fitsRowBelow(rows))) {
        best = next;
        belowNames = false;
      } else if (most > 0
          && !next.isComment()
          && cells.stream().anyMatch(cell -> Cell.of(cell).isNumber())) {
        break;
      } else {
        belowNames |= values && best != null;
      }
    }
    return Optional.ofNullable(best);
  }

  /** In a file of nothing but text, such as a list of members, the names come first. */
  private boolean ranksAbove(Header earlier, boolean fileHasValues) {
    if (isComment != earlier.isComment()) {
      return !isComment;
    }
    return extent > earlier.extent() || (extent == earlier.extent() && fileHasValues);
  }

  /** R writes a name for each row, and no heading for them. */
  private boolean fitsRowBelow(Records rows) {
    return IntStream.range(row + 1, rows.size())
        .filter(below -> rows.extent(below) > 0 && !rows.isComment(below))
        .limit(1)
        .anyMatch(
            below ->
                holdsValues(rows.row(below))
                    && (rows.width(below) == rows.width(row)
                        || (!isComment && rows.width(below) == rows.width(row) + 1)));
  }

  private static boolean holdsValues(List<String> cells) {
    return cells.stream().anyMatch(Cell::isValue);
  }

  /** As in "Country, 2020, 2021". */
  private static boolean isOfYears(List<String> cells) {
    return !Cell.isValue(cells.get(0))
        && cells.stream().filter(Cell::isValue).allMatch(Dates::isPeriod);
  }

  /** Among values, a cell such as "t" is more likely a code than a name. */
  private static long countWanted(List<String> cells, boolean amongValues, Set<String> wanted) {
    Set<String> names = cells.stream().map(Headings::asName).collect(Collectors.toSet());
    Set<String> folded = names.stream().map(Headings::folded).collect(Collectors.toSet());
    return wanted.stream()
        .filter(
            name ->
                Headings.OF_THE_LANGUAGE.contains(name)
                    ? !amongValues && names.contains(name)
                    : folded.contains(Headings.folded(name)))
        .count();
  }
}
