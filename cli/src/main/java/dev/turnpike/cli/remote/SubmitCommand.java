package dev.turnpike.cli.remote;

import dev.turnpike.cli.input.JobFlags;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Sends a job, with its model, to a master. */
@Command(name = "submit", description = "Send a job to a master.")
public final class SubmitCommand implements Callable<Integer> {
  @Mixin private JobFlags flags = new JobFlags();
  @Mixin private Submission submission = new Submission();

  @Override
  public Integer call() {
    return submission.submit(flags.study().job(), false);
  }
}
