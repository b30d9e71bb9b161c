package dev.turnpike.cli.input;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Decoding;
import dev.turnpike.model.text.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Turns a sheet of an .xlsx file into CSV, row for row, so that one set of rules reads both. */
final class Workbook {
  /** A number that text would leave in doubt, as between decimals and thousands. */
  private static final Pattern DOUBTFUL = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** The parts of a number format that print themselves: text, colours, locales and escapes. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general|am/pm");

  private static final Set<Integer> DATE_FORMATS =
      Set.of(14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58);

  private Workbook() {}

  /** {@code sheet} is empty for the first that is visible. */
  static DataFile read(Path file, String sheet, int mostBytes) {
    try {
      requireSize(file, mostBytes);
      try (ReadableWorkbook book =
          new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
        Sheet chosen = choose(file, book.getSheets().toList(), sheet);
        return new DataFile(
            sheet.isEmpty() ? file.toString() : file + ", sheet '" + chosen.getName() + "'",
            csv(file, chosen, mostBytes));
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          file.toString(),
          "this is not a workbook that can be read",
          "Open it in a spreadsheet program, and save it again as .xlsx or CSV.");
    }
  }

  /**
   * The sizes that an archive states are checked first, and then counted, since they may be false.
   */
  private static void requireSize(Path file, int mostBytes) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      List<? extends ZipEntry> parts = zip.stream().toList();
      if (parts.stream().mapToDouble(ZipEntry::getSize).sum() > mostBytes) {
        throw tooLarge(file, mostBytes);
      }
      long left = mostBytes;
      for (ZipEntry part : parts) {
        try (InputStream stream = zip.getInputStream(part)) {
          left -= stream.skip(left + 1);
        }
        if (left < 0) {
          throw tooLarge(file, mostBytes);
        }
      }
    }
  }

  private static InputException tooLarge(Path file, int mostBytes) {
    return new InputException(
        file.toString(),
        "the workbook unpacks to more than the limit of " + (mostBytes >> 20) + " MiB",
        "Save only the sheet and the columns that the model needs, as CSV.");
  }

  private static Sheet choose(Path file, List<Sheet> sheets, String name) {
    return sheets.stream()
        .filter(
            each ->
                name.isEmpty()
                    ? each.getVisibility() == SheetVisibility.VISIBLE
                    : each.getName().strip().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    file.toString(),
                    name.isEmpty() ? "no sheet is visible" : "there is no sheet '" + name + "'",
                    Spelling.suggest(name, sheets.stream().map(Sheet::getName).toList())));
  }

  private static String csv(Path file, Sheet sheet, int mostBytes) throws IOException {
    StringBuilder csv = new StringBuilder();
    int written = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
        Row row = each.next();
        for (written++; written < row.getRowNum() && csv.length() <= mostBytes; written++) {
          csv.append('\n');
        }

        for (int column = 0; column < row.getCellCount() && csv.length() <= mostBytes; column++) {
          csv.append(column > 0 ? "," : "")
              .append(row.getOptionalCell(column).map(Workbook::text).orElse(""));
        }
        csv.append('\n');
        if (csv.length() > mostBytes) {
          throw tooLarge(file, mostBytes);
        }
      }
    }
    return Decoding.clean(csv.toString());
  }

  private static String text(Cell cell) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      if (isDate(cell)) {
        return cell.asDate().format(DateTimeFormatter.ISO_LOCAL_DATE_TIME).replace("T00:00:00", "");
      }
      String digits = number.toString();
      return DOUBTFUL.matcher(digits).matches() ? digits + "0" : digits;
    }
    if (value instanceof Boolean truth) {
      return truth.toString();
    }
    String text =
        Objects.requireNonNullElse(value, Objects.requireNonNullElse(cell.getRawValue(), ""))
            .toString();
    if (text.isEmpty() && cell.getFormula() != null && value == null) {
      text = "=" + cell.getFormula();
    }
    // The sheet's numbers all come with points, and must not settle what a comma means in its text.
    boolean doubtful = text.contains(",") && DOUBTFUL.matcher(text.strip()).matches();
    return text.isEmpty() ? "" : "\"" + (doubtful ? "'" : "") + text.replace("\"", "\"\"") + "\"";
  }

  private static boolean isDate(Cell cell) {
    String format =
        LITERALS
            .matcher(Objects.requireNonNullElse(cell.getDataFormatString(), ""))
            .replaceAll("")
            .toLowerCase(Locale.ROOT);
    return (cell.getDataFormatId() != null && DATE_FORMATS.contains(cell.getDataFormatId()))
        || format.contains("y")
        || format.contains("d")
        || format.contains("mmm");
  }
}
