package dev.turnpike.common.report;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.wire.JobWriter;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.EvaluationTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A result's fields, cut down to what a screen can show, with the job that repeats it. */
public final class ReportView {
  private static final int MOST_POINTS = 1500;
  private static final int MOST_ROWS = 200;
  private static final int MOST_LINES = 8;
  private static final int MOST_MEMBERS = 12;
  private static final int MOST_PIXELS = 201;

  private ReportView() {}

  /** {@code evaluations} is the job's {@code evaluations.csv}, or empty. */
  public static Map<String, Object> of(ResultDocument document, Job job, String evaluations) {
    Map<String, Object> view = cut(document.fields(), MOST_POINTS);
    view.put("seed", Long.toString(job.seed()));
    view.put("job", JobWriter.yaml(job));
    view.put("model", job.model().text());
    if (!document.result().runs().isEmpty()) {
      view.put("outcomes", outcomes(SweepTable.of(document.result().runs())));
    }
    double[] objectives = EvaluationTable.objectives(evaluations);
    if (objectives.length > 0) {
      view.put(
          "calls",
          Map.of(
              "number",
              spread(objectives.length, MOST_POINTS).map(k -> k + 1).asDoubleStream().toArray(),
              "objective",
              pick(objectives, spread(objectives.length, MOST_POINTS))));
    }
    return view;
  }

  /** Each column of a sweep that is worth a curve, with its value in each run. */
  private static Map<String, List<Object>> outcomes(SweepTable sweep) {
    Map<String, List<Object>> columns = new LinkedHashMap<>();
    Stream.concat(sweep.outcomes().stream().limit(MOST_MEMBERS), Stream.of("objective"))
        .forEach(
            name ->
                columns.put(
                    name,
                    sweep.rows().stream().map(row -> row.getOrDefault(name, Double.NaN)).toList()));
    return columns;
  }

  private static Map<String, Object> cut(Map<?, ?> fields, int points) {
    Map<String, Object> view = new LinkedHashMap<>();
    fields.forEach(
        (key, value) ->
            view.put(
                key.toString(),
                switch (key.toString()) {
                  case "paths", "decisions", "bands", "hazards" ->
                      paths(onTrunk((Map<?, ?>) value), points);
                  case "front" ->
                      ((List<?>) value)
                          .stream().map(point -> cut((Map<?, ?>) point, points)).toList();
                  case "front_paths" ->
                      ((List<?>) value)
                          .stream().map(own -> paths((Map<?, ?>) own, points)).toList();
                  case "branches" -> branches((List<?>) value, points);
                  case "legend" -> onTrunk((Map<?, ?>) value);
                  case "runs" -> runs((List<?>) value);
                  case "states", "population", "optima", "iterates" ->
                      ((List<?>) value)
                          .stream()
                              .limit(MOST_ROWS)
                              .map(row -> without((Map<?, ?>) row, "paths"))
                              .toList();
                  case "rule" ->
                      rule(
                          Findings.find(fields, FeedbackRule.class).orElseThrow(),
                          (Map<?, ?>) requireNonNull(fields.get("paths")));
                  default -> value;
                }));
    return view;
  }

  /**
   * Without the controls on a tree's branches, whose names have dates, as in {@code
   * mu[collapsed=2135]}.
   */
  private static Map<?, ?> onTrunk(Map<?, ?> byName) {
    Map<?, ?> rest = new LinkedHashMap<>(byName);
    rest.keySet().removeIf(name -> name.toString().contains("="));
    return rest;
  }

  private static List<?> branches(List<?> all, int points) {
    return spread(all.size(), MOST_LINES)
        .mapToObj(k -> cut((Map<?, ?>) all.get(k), points))
        .toList();
  }

  /** A few runs keep their paths. Of the others, a sweep's curves need only the first values. */
  private static List<?> runs(List<?> runs) {
    BitSet drawn = new BitSet();
    spread(runs.size(), MOST_LINES).forEach(drawn::set);
    return IntStream.range(0, runs.size())
        .mapToObj(k -> run((Map<?, ?>) runs.get(k), drawn.get(k) ? MOST_POINTS : 1))
        .toList();
  }

  private static Map<?, ?> run(Map<?, ?> fields, int points) {
    return without(
        cut(fields, points),
        "progress",
        "branches",
        "front",
        "front_paths",
        "states",
        "hazards",
        "bands",
        "rule",
        "population");
  }

  private static Map<?, ?> without(Map<?, ?> fields, String... keys) {
    Map<?, ?> rest = new LinkedHashMap<>(fields);
    Stream.of(keys).forEach(rest::remove);
    return rest;
  }

  /** Each path at evenly spread periods, and of a family of paths only a few members. */
  private static Map<Object, Object> paths(Map<?, ?> paths, int points) {
    Map<String, List<Object>> families = new LinkedHashMap<>();
    paths.forEach(
        (name, value) ->
            families
                .computeIfAbsent(
                    value instanceof Number
                        ? name.toString()
                        : name.toString().replaceFirst("\\[.*", "["),
                    key -> new ArrayList<>())
                .add(name));
    Map<Object, Object> kept = new LinkedHashMap<>();
    for (List<Object> members : families.values()) {
      spread(members.size(), MOST_MEMBERS)
          .mapToObj(members::get)
          .forEach(
              name -> {
                Object value = requireNonNull(paths.get(name));
                kept.put(
                    name,
                    value instanceof double[] path
                        ? pick(path, spread(path.length, points))
                        : value instanceof Map<?, ?> band ? paths(band, points) : value);
              });
    }
    return kept;
  }

  /**
   * The plane of the first two states, through the node nearest to the first values of the others.
   */
  private static Map<String, Object> rule(FeedbackRule rule, Map<?, ?> paths) {
    Map<Object, Object> plane = new LinkedHashMap<>();
    Map<Object, Object> through = new LinkedHashMap<>();
    int[] nodes = {0};
    Map<String, double[]> states = rule.states();
    for (Map.Entry<String, double[]> state : states.entrySet()) {
      double[] axis = state.getValue();
      double first = ((double[]) requireNonNull(paths.get(state.getKey())))[0];
      int[] kept =
          plane.size() < 2
              ? spread(axis.length, states.size() == 1 ? MOST_POINTS : MOST_PIXELS).toArray()
              : new int[] {
                IntStream.range(0, axis.length)
                    .reduce((i, j) -> Math.abs(axis[j] - first) < Math.abs(axis[i] - first) ? j : i)
                    .orElseThrow()
              };
      (plane.size() < 2 ? plane : through).put(state.getKey(), pick(axis, IntStream.of(kept)));
      nodes =
          IntStream.of(nodes)
              .flatMap(node -> IntStream.of(kept).map(i -> node * axis.length + i))
              .toArray();
    }
    Map<Object, Object> controls = new LinkedHashMap<>();
    for (Map.Entry<String, double[]> control : rule.controls().entrySet()) {
      controls.put(control.getKey(), pick(control.getValue(), IntStream.of(nodes)));
    }
    return new TreeMap<>(
        Map.of(
            "states",
            plane,
            "through",
            through,
            "value",
            pick(rule.value(), IntStream.of(nodes)),
            "controls",
            controls));
  }

  /** At most {@code most} evenly spread indices below {@code count}, including the first. */
  private static IntStream spread(int count, int most) {
    return count <= most
        ? IntStream.range(0, count)
        : IntStream.range(0, most).map(k -> (int) ((long) k * (count - 1) / Math.max(1, most - 1)));
  }

  private static double[] pick(double[] values, IntStream places) {
    return places.mapToDouble(i -> values[i]).toArray();
  }
}
