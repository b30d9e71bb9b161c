package dev.turnpike.cli.output;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A result's tables as CSV, with numbers in full and an empty cell for one that is not finite. */
final class CsvTables {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  private CsvTables() {}

  /** A row for each period; for a model without periods, one row of its numbers. */
  static void paths(Result result, Writer out) throws IOException {
    List<Quantity> all = result.best().map(Evaluation::quantities).orElse(List.of());
    boolean dynamic = all.stream().anyMatch(Quantity::perPeriod);
    List<Quantity> columns =
        all.stream().filter(quantity -> quantity.perPeriod() == dynamic).toList();
    CSVPrinter csv = new CSVPrinter(out, FORMAT);
    csv.printRecord(columns.stream().map(Quantity::name));
    for (int t = 0; !columns.isEmpty() && t < columns.get(0).values().length; t++) {
      for (Quantity column : columns) {
        csv.print(cell(column.values()[t]));
      }
      csv.println();
    }
  }

  static void progress(Result result, Writer out) throws IOException {
    CSVPrinter csv = new CSVPrinter(out, FORMAT);
    csv.printRecord("evaluations", "objective", "violation");
    for (Result.Milestone milestone : result.progress()) {
      csv.printRecord(
          milestone.evaluations(), cell(milestone.objective()), cell(milestone.violation()));
    }
  }

  private static String cell(double value) {
    return Double.isFinite(value) ? Numbers.exact(value) : "";
  }
}
