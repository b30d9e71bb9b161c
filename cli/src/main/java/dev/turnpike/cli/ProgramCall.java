package dev.turnpike.cli;

import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.output.Shutdown;
import dev.turnpike.cli.output.Trouble;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Response;
import dev.turnpike.solver.run.Study;
import dev.turnpike.worker.TaskRunner;
import dev.turnpike.worker.Workload;
import java.util.concurrent.CompletableFuture;

/**
 * One call of a model's program, outside any search. {@code complaint} says why it failed, if it
 * did.
 */
record ProgramCall(Response response, String complaint) {
  static ProgramCall at(double[] point, Study study, MachineFlags machine) {
    try (TaskRunner runner = machine.runnerFor(study)) {
      CompletableFuture<Reply> reply = new CompletableFuture<>();
      Shutdown.onSignal(
          runner.start(
              new Workload(() -> study),
              new Task.Trials(0, 0, Batch.Scores.of(point)),
              reply::complete));
      if (reply.join() instanceof Reply.Outcomes outcomes) {
        return new ProgramCall(Response.unpack(outcomes.rows()[0]), outcomes.tally().complaint());
      }
      throw new Trouble(
          reply.join() instanceof Reply.Failed failed
              ? failed.reason()
              : "the evaluation was interrupted");
    }
  }
}
