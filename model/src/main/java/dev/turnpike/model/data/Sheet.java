package dev.turnpike.model.data;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Limits;
import dev.turnpike.model.text.Numbers;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file of data, with its header found and its rows told from blanks, comments and notes. Rows are
 * counted from 0, and from 1 in messages.
 */
final class Sheet {
  private final String name;
  private final Header header;
  private final Records records;
  private final Consumer<String> warnings;
  private final List<String> names;
  private final int[] rows;

  /** The columns that the model reads, as far as is known. */
  private final Set<String> wanted;

  /** The decimal marks that columns allow alone, once they are asked for. */
  private @Nullable Set<Character> marks;

  Sheet(DataFile file, Set<String> wanted, Consumer<String> warnings) {
    name = file.name();
    this.wanted = wanted;
    this.warnings = warnings;
    header = Header.of(file, wanted);
    records = new Records(file.text(), header.separator(), Integer.MAX_VALUE);
    if (records.hasOpenQuote()) {
      throw new InputException(
          name + ", row " + (records.size() + 1),
          "a quote is never closed",
          "Close it, or write a quote within text as two.");
    }
    int[] filled =
        IntStream.range(header.row() + 1, records.size())
            .filter(row -> records.extent(row) > 0 && !records.isComment(row))
            .toArray();
    rows =
        Arrays.copyOf(
            filled,
            Footer.start(
                records,
                filled,
                row ->
                    warn(
                        place(row)
                            + " was taken for a note, and left out. If it is data, give it another label.")));
    if (rows.length > Limits.PERIODS) {
      throw new InputException(
          name,
          "there are more rows than the limit of " + Numbers.count(Limits.PERIODS),
          "Use a sample of them, or add them up over longer periods.");
    }
    if (rows.length == 0) {
      throw new InputException(
          name, "there are no rows below the header", "Add a row of numbers for each period.");
    }
    names =
        Stream.concat(
                hasRowNames() ? Stream.of("") : Stream.empty(),
                records.row(header.row()).stream().map(Headings::asName))
            .toList();
    for (int row : rows) {
      requireFit(row);
      suspectStrayQuote(row);
    }
  }

  /**
   * R writes a name for each row, and no heading for them. A decimal comma must not pass for that.
   */
  private boolean hasRowNames() {
    int width = records.width(header.row());
    if (!IntStream.of(rows).allMatch(row -> records.extent(row) == width + 1)) {
      return false;
    }
    boolean counted =
        IntStream.of(0, 1)
            .anyMatch(
                from ->
                    IntStream.range(0, rows.length)
                        .allMatch(i -> cell(rows[i], 0).equals(Integer.toString(from + i))));
    boolean quoted = IntStream.of(rows).allMatch(records::startsQuoted);
    return separator() == ',' ? counted && quoted : counted || quoted;
  }

  private void requireFit(int row) {
    int extent = records.extent(row);
    if (extent > names.size() || (separator() == Records.SPACE && extent < names.size())) {
      throw new InputException(
          place(row) + ", column " + (Math.min(extent, names.size()) + 1),
          "the row has "
              + (extent > names.size() ? "more" : "fewer")
              + " cells than the header's "
              + names.size(),
          separator() == Records.SPACE
              ? "Where spaces separate cells, write NA for a missing one, and put text with spaces in quotes."
              : "Name every column. Where commas separate cells, write decimals with a point, and put text with commas in quotes.");
    }
  }

  /** Two lone quotes, such as ditto marks, make one cell of all that lies between them. */
  private void suspectStrayQuote(int row) {
    for (int column = 0; column < names.size(); column++) {
      if (records.spansLines(row, column)) {
        List<String> pieces = List.of(cell(row, column).split("[\\n" + separator() + "]", -1));
        if (pieces.size() >= names.size()
            && pieces.stream().map(String::strip).anyMatch(Cell::isValue)) {
          warn(
              place(row)
                  + " has a quote that runs over several lines, which were read as one row. If they are rows of their own, remove the quotes.");
        }
      }
    }
  }

  /** Warns of blank rows among the others, unless one follows every row. */
  void suspectBlankRows() {
    int[] blank =
        IntStream.range(header.row() + 1, rows[rows.length - 1])
            .filter(row -> records.extent(row) == 0 && (row > rows[0] || names.size() == 1))
            .toArray();
    boolean doubleSpaced =
        IntStream.of(rows).allMatch(row -> records.extent(row - 1) == 0)
            && blank.length <= rows.length - (names.size() == 1 ? 0 : 1);
    if (blank.length > 0 && !doubleSpaced) {
      warn(
          place(blank[0])
              + (blank.length > 1 ? " and " + (blank.length - 1) + " more are" : " is")
              + " empty, and skipped, so later rows move up. For a period whose values are missing, write NA. Otherwise delete the row.");
    }
  }

  /**
   * The decimal mark on which the columns agree: those that the model reads, or failing them, all.
   */
  Optional<Character> markShown() {
    if (marks == null) {
      Set<Character> ofWanted = marks(column -> wanted.contains(names.get(column)));
      marks = ofWanted.isEmpty() ? marks(column -> true) : ofWanted;
    }
    return marks.size() == 1 ? marks.stream().findFirst() : Optional.empty();
  }

  private Set<Character> marks(IntPredicate counts) {
    return columns()
        .filter(counts)
        .boxed()
        .flatMap(column -> new Cells(this, column, rows).mark().stream())
        .collect(Collectors.toSet());
  }

  String name() {
    return name;
  }

  char separator() {
    return header.separator();
  }

  /** The name that a model uses for each column. */
  List<String> names() {
    return names;
  }

  /** The first column that is in use: a table need not start at the edge of its sheet. */
  int firstColumn() {
    return records.firstFilled(rows[0]);
  }

  IntStream columns() {
    return IntStream.range(0, names.size());
  }

  int[] rows() {
    return rows;
  }

  String cell(int row, int column) {
    return records.cell(row, column);
  }

  /** A column's cells in some rows, each read when it is asked for. */
  List<String> cells(int[] some, int column) {
    return new AbstractList<>() {
      @Override
      public String get(int i) {
        return cell(some[i], column);
      }

      @Override
      public int size() {
        return some.length;
      }
    };
  }

  void warn(String warning) {
    warnings.accept(warning);
  }

  String place(int row) {
    return name + ", row " + (row + 1);
  }

  String place(int row, int column) {
    return place(row)
        + ", column "
        + (names.get(column).isEmpty()
            ? Integer.toString(column + 1)
            : "'" + names.get(column) + "'");
  }

  InputException error(int row, int column, String problem, String remedy) {
    return new InputException(place(row, column), problem, remedy);
  }
}
