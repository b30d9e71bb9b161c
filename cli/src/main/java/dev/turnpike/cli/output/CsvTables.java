package dev.turnpike.cli.output;

import dev.turnpike.model.Quantity;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A result's tables as CSV, with numbers in full and an empty cell for one that is not finite. */
final class CsvTables {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  private CsvTables() {}

  /**
   * A row for each period, or for a model without periods one row of its numbers. In a sweep each
   * run has its own rows, led by the values that were set.
   */
  static void paths(Result result, Writer out) throws IOException {
    CSVPrinter csv = new CSVPrinter(out, FORMAT);
    boolean headed = false;
    for (Result.Run run :
        result.runs().isEmpty() ? List.of(new Result.Run(Map.of(), result)) : result.runs()) {
      List<Quantity> columns =
          run.result()
              .best()
              .map(best -> best.paths().isEmpty() ? best.quantities() : best.paths())
              .orElse(List.of());
      for (int t = 0; !columns.isEmpty() && t < columns.get(0).values().length; t++) {
        if (!headed) {
          csv.printRecord(
              Stream.concat(run.set().keySet().stream(), columns.stream().map(Quantity::name))
                  .map(CsvTables::text));
          headed = true;
        }
        int period = t;
        csv.printRecord(
            Stream.concat(
                    run.set().values().stream(),
                    columns.stream().map(column -> column.values()[period]))
                .map(CsvTables::cell));
      }
    }
  }

  /** A row for each node of a feedback rule: its states, the value and the controls. */
  static void grid(FeedbackRule rule, Writer out) throws IOException {
    List<double[]> columns =
        Stream.concat(Stream.of(rule.value()), rule.controls().values().stream()).toList();
    CSVPrinter csv = new CSVPrinter(out, FORMAT);
    csv.printRecord(
        Stream.of(rule.states().keySet(), List.of("value"), rule.controls().keySet())
            .flatMap(Collection::stream)
            .map(CsvTables::text));
    for (int node = 0; node < columns.get(0).length; node++) {
      int stride = columns.get(0).length;
      for (double[] axis : rule.states().values()) {
        stride /= axis.length;
        csv.print(cell(axis[node / stride % axis.length]));
      }
      for (double[] column : columns) {
        csv.print(cell(column[node]));
      }
      csv.println();
    }
  }

  /** A column for each key of any row. */
  static void rows(List<Map<String, Object>> rows, Writer out) throws IOException {
    List<String> columns = rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
    CSVPrinter csv = new CSVPrinter(out, FORMAT);
    csv.printRecord(columns.stream().map(CsvTables::text));
    for (Map<String, Object> row : rows) {
      csv.printRecord(
          columns.stream()
              .map(column -> row.getOrDefault(column, ""))
              .map(
                  value ->
                      value instanceof Number number
                          ? cell(number.doubleValue())
                          : text(value.toString())));
    }
  }

  /** A spreadsheet would run text that starts like a formula, unless an apostrophe leads it. */
  private static String text(String text) {
    return text.matches("(?s)\\s*[=+@-].*") ? "'" + text : text;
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
