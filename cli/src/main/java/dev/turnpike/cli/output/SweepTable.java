package dev.turnpike.cli.output;

import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.solver.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A sweep's runs as one table: the values set, the outcome, and each headline number. */
public record SweepTable(List<String> columns, List<Map<String, Object>> rows) {
  public static SweepTable of(List<Result.Run> runs) {
    List<Map<String, Object>> rows = runs.stream().map(SweepTable::row).toList();
    return new SweepTable(
        rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList(), rows);
  }

  /** An event stands as its date, and a path that is reported as its first value. */
  private static Map<String, Object> row(Result.Run run) {
    Map<String, Object> row = new LinkedHashMap<>(run.set());
    row.put("status", run.result().status().word());
    row.put("objective", run.result().objective());
    run.result()
        .best()
        .ifPresent(
            best -> {
              for (Quantity quantity : best.quantities()) {
                if (quantity.role() == Role.EVENT) {
                  row.putIfAbsent(quantity.name(), best.dateOf(quantity.name()).orElse(Double.NaN));
                } else if (quantity.role() == Role.REPORT
                    || (quantity.role().isDecision() && !quantity.name().contains("["))) {
                  row.putIfAbsent(
                      quantity.perPeriod() ? "first_" + quantity.name() : quantity.name(),
                      quantity.value());
                }
              }
            });
    return row;
  }

  String render() {
    List<String> shown = columns.subList(0, Math.min(columns.size(), 9));
    Table table = new Table(column -> true).row(shown);
    rows.forEach(
        row ->
            table.row(shown.stream().map(column -> DetailTables.cell(row.get(column))).toList()));
    return table.render("  ");
  }
}
