package dev.turnpike.cli.remote;

import dev.turnpike.cli.output.Table;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.WorkerSummary;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A master's summaries, for people and as JSON. */
public final class Summaries {
  private Summaries() {}

  static void print(JobSummary job, boolean json) {
    if (json) {
      Terminal.printJson(fields(job));
    } else {
      Terminal.print(
          table(List.of(job)) + (job.getMessage().isEmpty() ? "" : job.getMessage() + "\n"));
    }
  }

  public static Map<String, Object> fields(JobSummary job) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("id", job.getId());
    fields.put("name", job.getName());
    fields.put("method", job.getMethod());
    fields.put("status", Specs.status(job.getStatus()).word());
    if (job.hasObjective()) {
      fields.put("objective", job.getObjective());
      fields.put("violation", job.getViolation());
    }
    fields.put("feasible", job.getFeasible());
    fields.put("evaluations", job.getEvaluations());
    fields.put("failures", job.getFailures());
    fields.put("seconds", job.getSeconds());
    fields.put("stop", job.getStop());
    fields.put("message", job.getMessage());
    fields.put("submitted", submitted(job));
    fields.put("owner", job.getOwner());
    fields.put("priority", job.getPriority());
    fields.values().removeIf(""::equals);
    return fields;
  }

  /** An early result stands in for a summary, so it has that field of one too. */
  public static ResultDocument withSubmitTime(ResultDocument early, JobSummary job) {
    return new ResultDocument(
        early.id(),
        early.name(),
        early.method(),
        early.seed(),
        early.result().withDetail(Findings.nameOf(SubmitTime.class), submitted(job)));
  }

  static String table(List<JobSummary> jobs) {
    Table table =
        new Table(column -> column == 0 || (column >= 4 && column <= 6))
            .row(
                "id",
                "name",
                "method",
                "status",
                "objective",
                "evaluations",
                "seconds",
                "submitted",
                "owner");
    for (JobSummary job : jobs) {
      String objective =
          !job.hasObjective()
              ? ""
              : job.getFeasible() ? Numbers.rounded(job.getObjective(), 12) : "(infeasible)";
      table.row(
          job.getId(),
          job.getName(),
          job.getMethod(),
          Specs.status(job.getStatus()).word(),
          objective,
          Numbers.count(job.getEvaluations()),
          decimal(job.getSeconds()),
          submitted(job),
          job.getOwner() + (job.getPriority() == 0 ? "" : ", priority " + job.getPriority()));
    }
    return table.render("");
  }

  public static Map<String, Object> workerFields(WorkerSummary worker) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", worker.getName());
    fields.put("state", state(worker));
    fields.put("threads", worker.getThreads());
    fields.put("programs", worker.getProgramsList());
    fields.put("running_tasks", worker.getRunningTasks());
    fields.put("finished_tasks", worker.getFinishedTasks());
    fields.put("evaluations", worker.getEvaluations());
    fields.put("connected_seconds", worker.getConnectedSeconds());
    fields.put("working_seconds", worker.getWorkingSeconds());
    fields.put("queued_seconds", worker.getQueuedSeconds());
    fields.put("wire_seconds", worker.getWireSeconds());
    return fields;
  }

  static String workerTable(List<WorkerSummary> workers) {
    Table table =
        new Table(column -> column >= 2 && column <= 6)
            .row(
                "name",
                "state",
                "threads",
                "running",
                "evaluations",
                "working s",
                "wire s",
                "programs");
    for (WorkerSummary worker : workers) {
      table.row(
          worker.getName(),
          state(worker),
          Integer.toString(worker.getThreads()),
          Integer.toString(worker.getRunningTasks()),
          Numbers.count(worker.getEvaluations()),
          decimal(worker.getWorkingSeconds()),
          decimal(worker.getWireSeconds()),
          String.join(", ", worker.getProgramsList()));
    }
    return table.render("");
  }

  private static String state(WorkerSummary worker) {
    return worker.getState().name().replace("WORKER_STATE_", "").toLowerCase(Locale.ROOT);
  }

  private static String submitted(JobSummary job) {
    return Instant.ofEpochSecond(job.getSubmitTime().getSeconds()).toString();
  }

  private static String decimal(double seconds) {
    return String.format(Locale.ROOT, "%.1f", seconds);
  }
}
