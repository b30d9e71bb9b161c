package dev.turnpike.cli.output;

import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.ObjectiveValues;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.findings.Front;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables of a game and of a front. */
final class CriteriaTables {
  private static final int DIGITS = 9;
  private static final int GAIN_DIGITS = 2;
  private static final int MOST_POINTS = 11;

  private CriteriaTables() {}

  /** Empty for any other result. */
  static String render(Map<String, Object> details) {
    return Findings.find(details, Payoffs.class)
        .map(CriteriaTables::players)
        .or(
            () ->
                Findings.find(details, ObjectiveValues.class)
                    .map(own -> front(own, Findings.find(details, Front.class))))
        .orElse("");
  }

  private static String players(Payoffs payoffs) {
    boolean checked = payoffs.players().values().stream().allMatch(each -> each.gain().isPresent());
    Table table =
        new Table(column -> column > 0).row("player", "payoff", checked ? "gain by deviating" : "");
    payoffs
        .players()
        .forEach(
            (name, own) ->
                table.row(
                    name,
                    Numbers.rounded(own.objective(), DIGITS),
                    own.gain().map(gain -> Numbers.rounded(gain, GAIN_DIGITS)).orElse("")));
    return table.render("  ");
  }

  private static String front(ObjectiveValues first, Optional<Front> front) {
    List<double[]> points =
        front
            .map(all -> all.front().stream().map(Front.Member::objectives).toList())
            .orElseGet(() -> List.of(first.objectives()));
    int shown = Math.min(points.size(), MOST_POINTS);
    Table table =
        new Table(column -> true)
            .row(Stream.concat(Stream.of("point"), first.objectiveNames().stream()).toList());
    for (int k = 0; k < shown; k++) {
      int point = k * (points.size() - 1) / Math.max(1, shown - 1);
      table.row(
          Stream.concat(
                  Stream.of(Integer.toString(point + 1)),
                  DoubleStream.of(points.get(point))
                      .mapToObj(value -> Numbers.rounded(value, DIGITS)))
              .toList());
    }
    return table.render("  ")
        + (points.size() > 1
            ? "  The rest of this summary is of point 1. --out writes all "
                + points.size()
                + " to front.csv.\n"
            : "");
  }

  /** A row for each player, led in a sweep by the values that were set. */
  static List<Map<String, Object>> playerRows(Result result) {
    return rows(
        result,
        details ->
            Findings.find(details, Payoffs.class).stream()
                .flatMap(all -> all.players().entrySet().stream())
                .map(
                    player -> {
                      Map<String, Object> row = new LinkedHashMap<>();
                      row.put("player", player.getKey());
                      row.put("objective", player.getValue().objective());
                      player.getValue().gain().ifPresent(gain -> row.put("gain", gain));
                      return row;
                    }));
  }

  /** Likewise for each point of a front: its objectives, and then its decisions. */
  static List<Map<String, Object>> frontRows(Result result) {
    return rows(
        result,
        details ->
            Findings.find(details, Front.class).stream()
                .flatMap(all -> all.front().stream())
                .map(
                    point ->
                        row(
                            Findings.find(details, ObjectiveValues.class)
                                .orElseThrow()
                                .objectiveNames(),
                            point)));
  }

  private static Map<String, Object> row(List<String> names, Front.Member point) {
    Map<String, Object> row = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(k -> row.put(names.get(k), point.objectives()[k]));
    point
        .decisions()
        .forEach(
            (name, value) -> {
              if (value instanceof double[] path) {
                IntStream.range(0, path.length)
                    .forEach(t -> row.put(name + " (t = " + t + ")", path[t]));
              } else {
                row.put(name, value);
              }
            });
    return row;
  }

  private static List<Map<String, Object>> rows(
      Result result, Function<Map<String, Object>, Stream<Map<String, Object>>> own) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Result.Run run :
        result.runs().isEmpty() ? List.of(new Result.Run(Map.of(), result)) : result.runs()) {
      own.apply(run.result().details())
          .forEachOrdered(
              cells -> {
                Map<String, Object> row = new LinkedHashMap<>(run.set());
                row.putAll(cells);
                rows.add(row);
              });
    }
    return rows;
  }
}
