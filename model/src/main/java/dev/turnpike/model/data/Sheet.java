package dev.turnpike.model.data;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV file with its separator and header found: they are those under which most of the wanted
 * names appear.
 */
final class Sheet {
  private static final String SEPARATORS = ";\t,|";
  private static final int ROWS_SEARCHED = 100;
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand |sub)?totals?|sum):?");

  /** A row that is not blank, numbered as a spreadsheet shows it. */
  record Row(long number, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private record Header(char separator, Row row, long matches) {}

  private final DataFile file;
  private final Header header;

  Sheet(DataFile file, Set<String> wanted) {
    this.file = file;
    header =
        SEPARATORS
            .chars()
            .mapToObj(separator -> header((char) separator, wanted))
            .flatMap(Optional::stream)
            .max(
                Comparator.comparingLong(Header::matches)
                    .thenComparingInt(each -> each.row().cells().size()))
            .orElseThrow(
                () ->
                    new InputException(
                        file.name(),
                        "there is no row of column names",
                        "Save the sheet as CSV, with the names above the numbers."));
  }

  String name() {
    return file.name();
  }

  char separator() {
    return header.separator();
  }

  /** The name that a model uses for each column. */
  List<String> names() {
    return header.row().cells().stream().map(Sheet::asName).toList();
  }

  /** Gives each row below the header to the reader, and returns their number. */
  int read(Consumer<Row> reader) {
    int count = 0;
    Row last = header.row();
    try (Stream<Row> rows = rows(header.separator())) {
      for (Iterator<Row> each = rows.filter(row -> row.number() > header.row().number()).iterator();
          each.hasNext();
          count++) {
        last = each.next();
        requireFit(last);
        reader.accept(last);
      }
    } catch (UncheckedIOException e) {
      throw new InputException(
          file.name() + ", after row " + last.number(),
          "a quote is never closed",
          "Close it, or write a quote within text as two.");
    }
    if (count == 0) {
      throw new InputException(
          file.name(),
          "there are no rows below the header",
          "Add a row of numbers for each period.");
    }
    if (last.cells().stream().anyMatch(TOTAL.asMatchPredicate())) {
      throw new InputException(
          file.name() + ", row " + last.number(),
          "this looks like a row of totals",
          "Remove it, or if it is data, give it another label.");
    }
    return count;
  }

  private void requireFit(Row row) {
    int width = header.row().cells().size();
    if (row.cells().size() > width
        && row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException(
          file.name() + ", row " + row.number() + ", column " + (width + 1),
          "the row has more cells than the header's " + width,
          "Name every column. Where commas separate cells, write decimals with a point, and put text with commas in quotes.");
    }
  }

  /**
   * Above the first row of numbers, the last row with the most wanted names, and of those the
   * widest.
   */
  private Optional<Header> header(char separator, Set<String> wanted) {
    Header best = null;
    try (Stream<Row> rows = rows(separator)) {
      for (Iterator<Row> each = rows.limit(ROWS_SEARCHED).iterator(); each.hasNext(); ) {
        Row row = each.next();
        long matches =
            row.cells().stream().map(Sheet::asName).distinct().filter(wanted::contains).count();
        if (matches > 0 || row.cells().stream().noneMatch(Cells::looksNumeric)) {
          boolean better =
              best == null
                  || matches > best.matches()
                  || (matches == best.matches() && row.cells().size() >= best.row().cells().size());
          best = better ? new Header(separator, row, matches) : best;
        } else if (best != null && (best.matches() > 0 || wanted.isEmpty())) {
          break;
        }
      }
    } catch (UncheckedIOException unclosedQuote) {
      // Under a wrong separator this means nothing, and under the right one, reading reports it.
    }
    return Optional.ofNullable(best);
  }

  private Stream<Row> rows(char separator) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    try {
      return CSVParser.parse(file.text(), format).stream()
          .map(Sheet::row)
          .filter(
              row ->
                  !row.cells().stream().allMatch(String::isEmpty) && !row.cell(0).startsWith("# "));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Row row(CSVRecord record) {
    String[] cells = record.values();
    Arrays.setAll(
        cells,
        i -> cells[i].replace('\u00A0', ' ').replace("\u200B", "").replace("\uFEFF", "").strip());
    return new Row(record.getRecordNumber(), Arrays.asList(cells));
  }

  /** "Unit cost ($)" becomes Unit_cost. */
  private static String asName(String heading) {
    String name =
        Names.canonical(heading)
            .replaceAll("^[^\\p{L}\\p{N}_]+|[^\\p{L}\\p{N}\\p{M}_]+$", "")
            .replaceAll("[^\\p{L}\\p{N}\\p{M}_]+", "_");
    return name.matches("\\d.*") ? "_" + name : name;
  }
}
