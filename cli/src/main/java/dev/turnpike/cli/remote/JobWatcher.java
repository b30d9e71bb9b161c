package dev.turnpike.cli.remote;

import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.ProgressLine;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Progress;
import dev.turnpike.v1.JobSummary;
import java.util.Optional;

/** Waits for a job on a master, showing its progress. */
final class JobWatcher {
  private JobWatcher() {}

  static JobSummary awaitEnd(MasterClient client, JobSummary job) {
    try (ProgressLine line = new ProgressLine()) {
      Shutdown.onSignal(
          () -> {
            line.close();
            Terminal.note(
                "Job " + job.getId() + " carries on. To stop it: turnpike cancel " + job.getId());
            Runtime.getRuntime().halt(Exit.UNSOLVED);
          });
      return client.follow(
          job,
          update -> {
            if (!Specs.status(update.getStatus()).ended()) {
              double objective = update.hasObjective() ? update.getObjective() : Double.NaN;
              line.show(
                  new Progress(
                      update.getEvaluations(),
                      update.getFailures(),
                      objective,
                      update.getViolation()),
                  update.getSeconds(),
                  update.getMessage());
            }
          });
    }
  }

  /** Prints a result, and returns the exit status. */
  static int deliver(MasterClient client, ResultDocument result, ResultFlags output) {
    String id = result.id();
    Optional<Job> job =
        output.writesFiles()
            ? Optional.of(
                Specs.decode(client.call(stub -> stub.getJobSpec(MasterClient.request(id)))))
            : Optional.empty();
    job.ifPresent(output::prepare);
    output.saveEvaluations(() -> client.evaluations(id));
    return output.deliver(result, job::orElseThrow);
  }
}
