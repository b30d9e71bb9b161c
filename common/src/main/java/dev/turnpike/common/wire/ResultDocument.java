package dev.turnpike.common.wire;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A result with the job that it belongs to: what {@code --json} prints and the master stores.
 *
 * @param id the job's id on a master, or {@link #LOCAL}
 */
public record ResultDocument(String id, String name, String method, long seed, Result result) {
  public static final String LOCAL = "local";

  /** The version of the JSON form. Fields may be added without raising it. */
  static final int FORMAT = 1;

  public static ResultDocument of(String id, Job job, Result result) {
    return new ResultDocument(id, job.name(), job.method(), job.seed(), result);
  }

  /** The tree that {@link Json} writes and {@link ResultReader} reads back. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", FORMAT);
    fields.put("id", id);
    fields.put("name", name);
    fields.put("method", method);
    fields.put("seed", seed);
    fields.put("status", result.status().word());
    result
        .best()
        .ifPresentOrElse(
            best -> fields.putAll(verdict(best)),
            () -> fields.put("feasible", result.status() == Status.SUCCEEDED));
    fields.put("evaluations", result.evaluations());
    fields.put("failures", result.failures());
    fields.put("seconds", result.seconds());
    fields.put("stop", result.stop());
    if (!result.message().isEmpty()) {
      fields.put("message", result.message());
    }
    fields.put("warnings", result.warnings());
    fields.putAll(result.details());
    result.best().ifPresent(best -> fields.putAll(quantities(best)));
    fields.put("progress", progress());
    if (!result.runs().isEmpty()) {
      fields.put("runs", result.runs().stream().map(this::fields).toList());
    }
    return fields;
  }

  private Map<String, Object> fields(Result.Run run) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("set", run.set()));
    fields.putAll(new ResultDocument(id, name, method, seed, run.result()).fields());
    Stream.of("format", "id", "name", "method", "seed").forEach(fields::remove);
    return fields;
  }

  private static Map<String, Object> verdict(Evaluation best) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (!best.failed()) {
      fields.put("objective", best.objective());
      fields.put("violation", best.violation());
    }
    fields.put("feasible", best.feasible());
    return fields;
  }

  private static Map<String, Object> quantities(Evaluation best) {
    Map<String, Object> events = new LinkedHashMap<>();
    Map<String, Object> values = new LinkedHashMap<>();
    Map<String, Object> decisions = new LinkedHashMap<>();
    Map<String, Object> paths = new LinkedHashMap<>();
    Map<String, Object> legend = new LinkedHashMap<>();
    for (Quantity quantity : best.quantities()) {
      Map<String, Object> group =
          quantity.role().isDecision() ? decisions : quantity.perPeriod() ? paths : values;
      group.put(quantity.name(), quantity.perPeriod() ? quantity.values() : quantity.value());
      if (quantity.role() == Role.EVENT) {
        events.put(quantity.name(), best.dateOf(quantity.name()).orElse(Double.NaN));
      }
      legend.putIfAbsent(
          quantity.name(),
          new TreeMap<>(
              Map.of(
                  "role",
                  quantity.role().name().toLowerCase(Locale.ROOT),
                  "description",
                  quantity.description())));
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("events", events);
    fields.put("values", values);
    fields.put("decisions", decisions);
    fields.put("paths", paths);
    fields.put("legend", legend);
    return fields;
  }

  private Map<String, Object> progress() {
    List<Result.Milestone> milestones = result.progress();
    Map<String, Object> columns = new LinkedHashMap<>();
    columns.put(
        "evaluations", milestones.stream().mapToDouble(Result.Milestone::evaluations).toArray());
    columns.put(
        "objective", milestones.stream().mapToDouble(Result.Milestone::objective).toArray());
    columns.put(
        "violation", milestones.stream().mapToDouble(Result.Milestone::violation).toArray());
    return columns;
  }
}
