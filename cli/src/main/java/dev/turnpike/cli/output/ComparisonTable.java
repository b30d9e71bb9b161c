package dev.turnpike.cli.output;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The field {@code comparison} of a result, as tables. */
record ComparisonTable(Map<?, ?> comparison) {
  private static final List<String> HEADLINES =
      List.of("method", "best", "median", "spread", "success_rate", "evaluations", "seconds");

  private static List<Map<?, ?>> listed(Map<?, ?> fields, String name) {
    return fields.get(name) instanceof List<?> items
        ? items.stream().<Map<?, ?>>map(item -> (Map<?, ?>) item).toList()
        : List.of();
  }

  private static double number(Map<?, ?> fields, String name) {
    return fields.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** A row for each method. */
  List<Map<String, Object>> summary() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Map<?, ?> method : listed(comparison, "methods")) {
      Map<String, Object> row = new LinkedHashMap<>();
      HEADLINES.forEach(name -> row.put(name, requireNonNull(method.get(name))));
      for (Map<?, ?> arrival : listed(method, "to_gap")) {
        Stream.of("reached", "evaluations", "seconds")
            .forEach(
                name ->
                    row.put(
                        name + "_" + Numbers.rounded(number(arrival, "gap"), 3),
                        number(arrival, name)));
      }
      rows.add(row);
    }
    return rows;
  }

  /** A row for each step of each run. */
  List<Map<String, Object>> curves() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Map<?, ?> method : listed(comparison, "methods")) {
      for (Map<?, ?> run : listed(method, "runs")) {
        if (run.get("progress") instanceof Map<?, ?> progress
            && progress.get("evaluations") instanceof double[] spent
            && progress.get("objective") instanceof double[] best) {
          for (int k = 0; k < spent.length; k++) {
            Map<String, Object> row =
                new LinkedHashMap<>(Map.of("method", requireNonNull(method.get("method"))));
            row.put("seed", number(run, "seed"));
            row.put("evaluations", spent[k]);
            row.put("objective", best[k]);
            rows.add(row);
          }
        }
      }
    }
    return rows;
  }

  String render() {
    List<Map<?, ?>> methods = listed(comparison, "methods");
    Table ends =
        new Table(column -> column > 0)
            .row("method", "best", "median", "spread", "success", "evaluations", "seconds");
    Table arrivals =
        new Table(column -> column > 0)
            .row(
                Stream.concat(
                        Stream.of("gap"),
                        listed(methods.get(0), "to_gap").stream()
                            .map(arrival -> figure(arrival, "gap", 3)))
                    .toList());
    for (Map<?, ?> method : methods) {
      String name = String.valueOf(method.get("method"));
      ends.row(
          name,
          figure(method, "best", 12),
          figure(method, "median", 12),
          figure(method, "spread", 2),
          Math.round(100 * number(method, "success_rate")) + "%",
          count(method),
          figure(method, "seconds", 2));
      arrivals.row(
          Stream.concat(
                  Stream.of(name),
                  listed(method, "to_gap").stream()
                      .map(
                          arrival ->
                              Double.isFinite(number(arrival, "evaluations"))
                                  ? count(arrival) + " in " + figure(arrival, "seconds", 2) + " s"
                                  : "-"))
              .toList());
    }
    return ends.render("  ")
        + "\n  Success is within "
        + figure(comparison, "gap", 3)
        + " of "
        + figure(comparison, "reference", 12)
        + ". The median run reached each gap after so many evaluations:\n\n"
        + arrivals.render("  ");
  }

  private static String count(Map<?, ?> fields) {
    return Numbers.count(Math.round(number(fields, "evaluations")));
  }

  private static String figure(Map<?, ?> fields, String name, int digits) {
    return Double.isFinite(number(fields, name))
        ? Numbers.rounded(number(fields, name), digits)
        : "-";
  }
}
