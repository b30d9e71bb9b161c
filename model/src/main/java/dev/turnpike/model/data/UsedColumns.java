package dev.turnpike.model.data;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Names;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Cuts a large data file down to the columns that can matter to a model, as it streams by. Rows
 * keep their numbers. Besides the columns that the model may name, it keeps those from which {@link
 * Sheet} learns something: labels, dates, totals, stray quotes and the decimal mark.
 */
public final class UsedColumns {
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}\\p{M}_]+");
  private static final Pattern PLAIN_DECIMAL = Pattern.compile("-?\\d+[.,](\\d{1,2}|\\d{4,})");

  /** Gives the file's lines anew each time. */
  public interface Lines {
    BufferedReader open() throws IOException;
  }

  private final char separator;
  private final int width;
  private final BitSet kept = new BitSet();

  private UsedColumns(Header header, Records head, Set<String> words) {
    separator = header.separator();
    width = head.width(header.row());
    Set<String> folded = words.stream().map(Headings::folded).collect(Collectors.toSet());
    int decimals = width;
    for (int row = 0; row < head.size(); row++) {
      // Of a single column, the separator could not be told.
      kept.set(
          0,
          Math.max(
              2, 1 + (row == header.row() || row == header.row() + 1 ? head.firstFilled(row) : 0)));
      for (int column = 0; column < width; column++) {
        String cell = head.cell(row, column);
        String name = Headings.asName(cell);
        boolean isName =
            !Cell.of(cell).isNumber()
                && (folded.contains(Headings.folded(name))
                    || Dates.namesTime(name)
                    || Headings.mayMeanTheLanguages(name));
        if (isName
            || (row == header.row() && folded.contains(Headings.folded(name)))
            || Cell.of(cell).kind() == Cell.Kind.DATE) {
          kept.set(column);
        }
        decimals = PLAIN_DECIMAL.matcher(cell).matches() ? Math.min(decimals, column) : decimals;
      }
    }
    kept.set(Math.min(decimals, width - 1));
  }

  /** Empty if the file must be read whole, because its form is unusual or faulty. */
  public static Optional<String> of(String name, Lines file, String model) throws IOException {
    Set<String> words =
        WORD.matcher(model.replaceAll("(?m)^\\s*#.*", ""))
            .results()
            .map(word -> Names.canonical(word.group()))
            .collect(Collectors.toSet());
    StringBuilder start = new StringBuilder();
    try (BufferedReader lines = file.open()) {
      for (int row = 0; row < Header.ROWS_SEARCHED; row++) {
        start.append(Decoding.clean(Objects.requireNonNullElse(lines.readLine(), ""))).append('\n');
      }
    }
    Header header = Header.of(new DataFile(name, start.toString()), words);
    Records head = new Records(start.toString(), header.separator(), Header.ROWS_SEARCHED);
    if (header.separator() == Records.SPACE
        || header.matches() == 0
        || header.isComment()
        || header.row() + 1 >= head.size()
        || head.width(header.row() + 1) != head.width(header.row())) {
      return Optional.empty();
    }
    UsedColumns columns = new UsedColumns(header, head, words);
    while (columns.kept.cardinality() < columns.width) {
      int before = columns.kept.cardinality();
      try (Reader text = file.open()) {
        Optional<String> cut = columns.copy(text);
        if (columns.kept.cardinality() == before) {
          return cut;
        }
      }
    }
    return Optional.empty();
  }

  /** Empty for a quote that is never closed, or if another column turns out to matter. */
  private Optional<String> copy(Reader text) throws IOException {
    StringBuilder out = new StringBuilder();
    try (CSVParser parser = CSVParser.parse(text, Records.format(separator))) {
      for (CSVRecord record : parser) {
        if (!append(record.values(), out)) {
          return Optional.empty();
        }
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CharacterCodingException misread) {
        throw misread;
      }
      return Optional.empty();
    }
    return Optional.of(Decoding.clean(out.toString()));
  }

  private boolean append(String[] cells, StringBuilder out) {
    boolean keptAny = false;
    boolean droppedAny = false;
    for (int column = 0; column < cells.length; column++) {
      String cell = cells[column];
      if (kept.get(column) || column >= width) {
        out.append(column == 0 ? "" : separator).append(quoted(cell));
        keptAny |= !cell.isBlank();
      } else if (Totals.mayBeLabel(cell)
          || (cell.indexOf('\n') >= 0 && cell.indexOf(separator) >= 0)) {
        kept.set(column);
        return false;
      } else {
        droppedAny |= !cell.isBlank();
      }
    }
    if (droppedAny && !keptAny) {
      // A blank row would be skipped, and later periods would move up.
      out.append("NA");
    }
    out.append('\n');
    return true;
  }

  private String quoted(String cell) {
    return cell.indexOf(separator) < 0
            && cell.indexOf('"') < 0
            && cell.indexOf('\n') < 0
            && cell.indexOf('\r') < 0
        ? cell
        : '"' + cell.replace("\"", "\"\"") + '"';
  }
}
