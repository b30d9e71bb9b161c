package dev.turnpike.cli.remote;

import dev.turnpike.cli.input.FieldLocations;
import dev.turnpike.cli.input.LimitFlags;
import dev.turnpike.common.wire.Specs;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.Job;
import dev.turnpike.v1.ContinueJobRequest;
import dev.turnpike.v1.StopRules;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Takes a stopped job further. */
@Command(
    name = "continue",
    description =
        "Take a stopped job further, as a new job. The limits given replace the old ones, and count from the first start.")
public final class ContinueCommand implements Callable<Integer> {
  @Parameters(paramLabel = "ID", description = "A job that was cancelled, or stopped by a limit.")
  private String id = "";

  @Mixin private LimitFlags limits = new LimitFlags();
  @Mixin private Submission submission = new Submission();

  @Override
  public Integer call() {
    FieldLocations locations = new FieldLocations();
    StopRules stop =
        locations.locating(
            () -> {
              Job.Builder limited = Job.of(new ModelSource("", ""));
              limits.applyTo(limited, locations);
              return Specs.encode(limited.build()).getStop();
            });
    ContinueJobRequest.Builder request =
        ContinueJobRequest.newBuilder().setId(id).setStop(stop).setIdempotencyKey(submission.key());
    Optional.ofNullable(submission.priority).ifPresent(request::setPriority);
    try (MasterClient client = new MasterClient(submission.master.connection())) {
      return submission.conclude(client, client.call(stub -> stub.continueJob(request.build())));
    }
  }
}
