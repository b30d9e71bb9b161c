package dev.turnpike.cli.remote;

import dev.turnpike.cli.input.MasterFlags;
import dev.turnpike.cli.output.Exit;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.JobSpec;
import dev.turnpike.v1.JobSummary;
import dev.turnpike.v1.SubmitJobRequest;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags shared by commands that start a job on a master, and the waiting and printing after it.
 */
public final class Submission {
  @Mixin MasterFlags master = new MasterFlags();

  @Option(names = "--wait", description = "Wait for the result, and print it. --out implies this.")
  private boolean wait;

  @Option(
      names = "--key",
      paramLabel = "TEXT",
      description = "An idempotency key: the same job with the same key is queued only once.")
  private @Nullable String key;

  @Option(
      names = "--priority",
      paramLabel = "N",
      description =
          "Among your own jobs, a higher one goes first. Default: 0, or that of the job continued.")
  @Nullable Integer priority;

  @Mixin ResultFlags output = new ResultFlags();

  /** There is always a key, so that a call whose answer was lost can be made again. */
  String key() {
    return key != null ? key : UUID.randomUUID().toString();
  }

  public ResultFlags output() {
    return output;
  }

  /** Returns the exit status. */
  public int submit(Job job, boolean alwaysWaits) {
    wait |= alwaysWaits;
    JobSpec spec = Specs.encode(job);
    Specs.requireSize(spec);
    output.prepare(job);
    SubmitJobRequest request =
        SubmitJobRequest.newBuilder()
            .setJob(spec)
            .setIdempotencyKey(key())
            .setPriority(priority == null ? 0 : priority)
            .build();
    try (MasterClient client = new MasterClient(master.connection())) {
      return conclude(client, client.call(stub -> stub.submitJob(request)));
    }
  }

  int conclude(MasterClient client, JobSummary job) {
    if (wait || output.writesFiles()) {
      Terminal.note("Submitted as job " + job.getId() + ".");
      return JobWatcher.deliver(
          client, client.result(JobWatcher.awaitEnd(client, job).getId()), output);
    }
    Summaries.print(job, output.json());
    return Exit.SOLVED;
  }
}
