package dev.turnpike.model.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The cells of a delimited file, row by row. They share one buffer, since there may be millions.
 */
final class Records {
  /** Stands for any run of spaces and tabs. */
  static final char SPACE = ' ';

  private static final Pattern WORD = Pattern.compile("\"((?:[^\"]|\"\")*+)\"|\\S+");

  private final StringBuilder text = new StringBuilder();
  private final BitSet quoted = new BitSet();
  private final BitSet multiline = new BitSet();
  private final int[] cellStarts;
  private final int[] rowStarts;
  private final IntStream.Builder cellEnds = IntStream.builder().add(0);
  private final IntStream.Builder rowEnds = IntStream.builder().add(0);
  private int cells;
  private int rows;
  private boolean hasOpenQuote;

  /** Reads at most so many rows, blank ones included. */
  Records(String file, char separator, int most) {
    if (separator == SPACE) {
      file.lines().limit(most).forEach(this::addWords);
    } else {
      addRecords(file, separator, most);
    }
    cellStarts = cellEnds.build().toArray();
    rowStarts = rowEnds.build().toArray();
  }

  private void addWords(String line) {
    List<String> words =
        WORD.matcher(line)
            .results()
            .map(word -> word.group(word.group(1) == null ? 0 : 1))
            .toList();
    boolean isComment = words.size() > 1 && words.get(0).equals("#");
    add(
        isComment
            ? Stream.concat(Stream.of("# " + words.get(1)), words.stream().skip(2)).toList()
            : words,
        line.startsWith("\""));
  }

  static CSVFormat format(char separator) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(separator)
        .setIgnoreEmptyLines(false)
        .setIgnoreSurroundingSpaces(true)
        .setTrailingData(true)
        .get();
  }

  private void addRecords(String file, char separator, int most) {
    try (CSVParser parser = CSVParser.parse(file, format(separator))) {
      for (Iterator<CSVRecord> each = parser.iterator(); rows < most && each.hasNext(); ) {
        CSVRecord record = each.next();
        add(
            Arrays.asList(record.values()),
            file.startsWith("\"", (int) record.getCharacterPosition()));
      }
    } catch (IOException | UncheckedIOException e) {
      hasOpenQuote = true;
    }
  }

  private void add(List<String> row, boolean startsQuoted) {
    for (String cell : row) {
      text.append(cell.replace('\u00A0', ' ').replace("\u200B", "").replace("\uFEFF", "").strip());
      cellEnds.add(text.length());
      multiline.set(cells++, cell.indexOf('\n') >= 0);
    }
    rowEnds.add(cells);
    quoted.set(rows++, startsQuoted);
  }

  int size() {
    return rows;
  }

  /** Whether the rows end early, at a quote that is never closed. */
  boolean hasOpenQuote() {
    return hasOpenQuote;
  }

  boolean startsQuoted(int row) {
    return quoted.get(row);
  }

  /** Empty beyond the row's end. */
  String cell(int row, int column) {
    int cell = rowStarts[row] + column;
    return cell < rowStarts[row + 1] ? text.substring(cellStarts[cell], cellStarts[cell + 1]) : "";
  }

  List<String> row(int row) {
    return IntStream.range(0, width(row)).mapToObj(column -> cell(row, column)).toList();
  }

  /** The number of cells, filled or not. */
  int width(int row) {
    return rowStarts[row + 1] - rowStarts[row];
  }

  /** The number of cells up to the last that is filled: 0 for a blank row. */
  int extent(int row) {
    int end = rowStarts[row + 1];
    while (end > rowStarts[row] && cellStarts[end] == cellStarts[end - 1]) {
      end--;
    }
    return end - rowStarts[row];
  }

  boolean isComment(int row) {
    return cell(row, 0).startsWith("# ");
  }

  boolean spansLines(int row, int column) {
    return column < width(row) && multiline.get(rowStarts[row] + column);
  }

  /** The first column in which the row has something, or 0. */
  int firstFilled(int row) {
    return IntStream.range(0, width(row))
        .filter(column -> !cell(row, column).isEmpty())
        .findFirst()
        .orElse(0);
  }

  String label(int row) {
    return cell(row, firstFilled(row));
  }
}
