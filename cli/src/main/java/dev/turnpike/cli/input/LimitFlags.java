package dev.turnpike.cli.input;

import dev.turnpike.solver.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that stop a search early. */
public final class LimitFlags {
  @Option(
      names = "--evaluations",
      paramLabel = "N",
      description = "Stop after so many evaluations.")
  private @Nullable String evaluations;

  @Option(names = "--seconds", paramLabel = "N", description = "Stop after so much solving time.")
  private @Nullable String seconds;

  @Option(names = "--target", paramLabel = "VALUE", description = "Stop at an objective this good.")
  private @Nullable String target;

  public void applyTo(Job.Builder job, FieldLocations locations) {
    JobFlags.apply(job, locations, "stop.evaluations", "--evaluations", evaluations);
    JobFlags.apply(job, locations, "stop.seconds", "--seconds", seconds);
    JobFlags.apply(job, locations, "stop.target", "--target", target);
  }
}
