package dev.turnpike.common.report;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.Hazards;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.findings.WorldStates;
import dev.turnpike.solver.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A sweep's runs as one table: the values set, the outcome, and each number that sums up a run.
 *
 * @param outcomes the columns worth showing beside the objective: what the model reports, before
 *     what it decides
 */
public record SweepTable(List<String> outcomes, List<Map<String, Object>> rows) {

  /** In the order of interest. Controls are shown only if there is nothing else. */
  private enum Kind {
    RUN,
    EVENT,
    REPORT,
    PAYOFF,
    VARIABLE,
    CONTROL,
    UNSHOWN
  }

  private record Cell(String column, Kind kind, Object value) {}

  public static SweepTable of(List<Result.Run> runs) {
    List<List<Cell>> cells = runs.stream().map(SweepTable::cells).toList();
    List<Cell> all = cells.stream().flatMap(List::stream).toList();
    Kind last =
        all.stream()
                .anyMatch(cell -> cell.kind != Kind.RUN && cell.kind.compareTo(Kind.CONTROL) < 0)
            ? Kind.VARIABLE
            : Kind.CONTROL;
    return new SweepTable(
        all.stream()
            .filter(cell -> cell.kind != Kind.RUN && cell.kind.compareTo(last) <= 0)
            .sorted(Comparator.comparing(Cell::kind))
            .map(Cell::column)
            .distinct()
            .toList(),
        cells.stream().map(SweepTable::row).toList());
  }

  private static Map<String, Object> row(List<Cell> cells) {
    Map<String, Object> row = new LinkedHashMap<>();
    cells.forEach(cell -> row.putIfAbsent(cell.column, cell.value));
    return row;
  }

  private static List<Cell> cells(Result.Run run) {
    Result result = run.result();
    List<Cell> cells = new ArrayList<>();
    run.set().forEach((name, value) -> cells.add(new Cell(name, Kind.RUN, value)));
    cells.add(new Cell("status", Kind.RUN, result.status().word()));
    cells.add(new Cell("objective", Kind.RUN, result.objective()));
    Map<String, Double> chances = finalChances(result.details());
    result.best().ifPresent(best -> cells.addAll(quantities(best, chances.keySet())));
    chances.forEach((event, chance) -> cells.add(new Cell("chance_" + event, Kind.EVENT, chance)));
    Findings.find(result.details(), Payoffs.class)
        .map(Payoffs::players)
        .orElse(Map.of())
        .forEach(
            (player, own) -> cells.add(new Cell("payoff_" + player, Kind.PAYOFF, own.objective())));
    return cells;
  }

  /** An event stands as its date, and a path as its first value. */
  private static List<Cell> quantities(Evaluation best, Set<String> byChance) {
    List<Cell> cells = new ArrayList<>();
    for (Quantity quantity : best.quantities()) {
      String name = quantity.name();
      Role role = quantity.role();
      if (role == Role.EVENT) {
        cells.add(
            new Cell(
                name,
                byChance.contains(name) ? Kind.UNSHOWN : Kind.EVENT,
                best.dateOf(name).orElse(Double.NaN)));
      } else if (role == Role.REPORT || (role.isDecision() && !name.contains("["))) {
        Kind kind =
            role == Role.REPORT ? Kind.REPORT : role == Role.CONTROL ? Kind.CONTROL : Kind.VARIABLE;
        cells.add(
            new Cell(
                quantity.perPeriod() ? "first_" + name : name,
                byChance.contains(name) ? Kind.UNSHOWN : kind,
                quantity.value()));
      }
    }
    return cells;
  }

  /** For each, the probability that it fires by the last period. */
  private static Map<String, Double> finalChances(Map<?, ?> details) {
    Map<String, Double> chances = new LinkedHashMap<>();
    Findings.find(details, Hazards.class)
        .map(Hazards::hazards)
        .orElse(Map.of())
        .forEach(
            (event, risk) -> chances.put(event, risk.cumulative()[risk.cumulative().length - 1]));
    for (WorldStates.State state :
        Findings.find(details, WorldStates.class).map(WorldStates::states).orElse(List.of())) {
      state
          .events()
          .forEach(
              (event, date) ->
                  chances.merge(event, date.isNaN() ? 0 : state.weight(), Double::sum));
    }
    return chances;
  }
}
