package dev.turnpike.master.jobs;

import com.google.protobuf.util.Timestamps;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.Evaluation;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Progress;
import dev.turnpike.v1.JobSummary;
import java.util.Optional;

/** Builds the summary of a job when it is queued, running and ended. */
final class Summaries {
  private static final int LONGEST_MESSAGE = 2000;

  private Summaries() {}

  /** {@code warning}, unless empty, is for the result; see {@link StoredJob#warning}. */
  static JobSummary queued(Job job, String warning) {

    return JobSummary.newBuilder()
        .setName(job.name())
        .setMethod(job.method())
        .setMessage(warning)
        .setStatus(Specs.jobStatus(Status.QUEUED))
        .setSubmitTime(Timestamps.now())
        .build();
  }

  static JobSummary.Builder progressed(JobSummary earlier, Progress progress, double seconds) {
    JobSummary.Builder summary =
        earlier.toBuilder()
            .setEvaluations(progress.evaluations())
            .setFailures(progress.failures())
            .setSeconds(seconds)
            .setFeasible(progress.feasible());
    return Double.isNaN(progress.objective())
        ? summary.clearObjective().clearViolation()
        : summary.setObjective(progress.objective()).setViolation(progress.violation());
  }

  static JobSummary ended(JobSummary earlier, Result result) {
    Progress progress =
        new Progress(
            result.evaluations(),
            result.failures(),
            result.objective(),
            result.best().map(Evaluation::violation).orElse(Double.NaN));
    return progressed(earlier, progress, result.seconds())
        .setStatus(Specs.jobStatus(result.status()))
        .setStop(result.stop())
        .setEndTime(Timestamps.now())
        .setMessage(
            result.message().substring(0, Math.min(result.message().length(), LONGEST_MESSAGE)))
        .build();
  }

  static String waitingFor(Optional<String> program) {
    return program
        .map(name -> "waiting for a worker that offers the program '" + name + "'")
        .orElse("waiting for a worker: none is connected");
  }
}
