package dev.turnpike.cli.output;

import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.findings.ComparisonReport;
import dev.turnpike.solver.findings.ComparisonReport.Arrival;
import dev.turnpike.solver.findings.ComparisonReport.Entry;
import dev.turnpike.solver.findings.ComparisonReport.Trial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A comparison of methods, as tables. */
record ComparisonTable(ComparisonReport comparison) {
  private static final int OBJECTIVE_DIGITS = 12;
  private static final int GAP_DIGITS = 3;
  private static final int ROUGH_DIGITS = 2;

  /** A row for each method. */
  List<Map<String, Object>> summary() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Entry method : comparison.methods()) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("method", method.method());
      row.put("best", method.best());
      row.put("median", method.median());
      row.put("spread", method.spread());
      row.put("success_rate", method.successRate());
      row.put("evaluations", method.evaluations());
      row.put("seconds", method.seconds());
      for (Arrival arrival : method.toGap()) {
        String gap = Numbers.rounded(arrival.gap(), GAP_DIGITS);
        row.put("reached_" + gap, arrival.reached());
        row.put("evaluations_" + gap, arrival.evaluations());
        row.put("seconds_" + gap, arrival.seconds());
      }
      rows.add(row);
    }
    return rows;
  }

  /** A row for each step of each run. */
  List<Map<String, Object>> curves() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Entry method : comparison.methods()) {
      for (Trial run : method.runs()) {
        for (int k = 0; k < run.progress().evaluations().length; k++) {
          Map<String, Object> row = new LinkedHashMap<>();
          row.put("method", method.method());
          row.put("seed", run.seed());
          row.put("evaluations", run.progress().evaluations()[k]);
          row.put("objective", run.progress().objective()[k]);
          rows.add(row);
        }
      }
    }
    return rows;
  }

  String render() {
    Table ends =
        new Table(column -> column > 0)
            .row("method", "best", "median", "spread", "success", "evaluations", "seconds");
    Stream<String> gaps =
        comparison.methods().get(0).toGap().stream()
            .map(arrival -> figure(arrival.gap(), GAP_DIGITS));
    Table arrivals =
        new Table(column -> column > 0).row(Stream.concat(Stream.of("gap"), gaps).toList());
    for (Entry method : comparison.methods()) {
      ends.row(
          method.method(),
          figure(method.best(), OBJECTIVE_DIGITS),
          figure(method.median(), OBJECTIVE_DIGITS),
          figure(method.spread(), ROUGH_DIGITS),
          Math.round(100 * method.successRate()) + "%",
          count(method.evaluations()),
          figure(method.seconds(), ROUGH_DIGITS));
      arrivals.row(
          Stream.concat(
                  Stream.of(method.method()), method.toGap().stream().map(ComparisonTable::effort))
              .toList());
    }
    return ends.render("  ")
        + "\n  Success is within "
        + figure(comparison.gap(), GAP_DIGITS)
        + " of "
        + figure(comparison.reference(), OBJECTIVE_DIGITS)
        + ". The median run reached each gap after so many evaluations:\n\n"
        + arrivals.render("  ");
  }

  private static String effort(Arrival arrival) {
    return Double.isFinite(arrival.evaluations())
        ? count(arrival.evaluations()) + " in " + figure(arrival.seconds(), ROUGH_DIGITS) + " s"
        : "-";
  }

  private static String count(double evaluations) {
    return Numbers.count(Math.round(evaluations));
  }

  private static String figure(double value, int digits) {
    return Double.isFinite(value) ? Numbers.rounded(value, digits) : "-";
  }
}
