package dev.turnpike.cli;

import dev.turnpike.cli.input.JobFlags;
import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.remote.Submission;
import dev.turnpike.solver.run.Study;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description =
        "Solve one problem by several methods from several seeds: here, or with --master on a cluster.")
final class CompareCommand implements Callable<Integer> {
  @Mixin private JobFlags job = new JobFlags();

  @Option(
      names = "--methods",
      paramLabel = "A,B,...",
      description = "Default: auto,de,cmaes,multistart. An option goes to those that have it.")
  private @Nullable String methods;

  @Option(names = "--runs", paramLabel = "N", description = "Seeds for each method. Default: 5.")
  private @Nullable String runs;

  @Option(
      names = "--gap",
      paramLabel = "X",
      description = "How near the best objective, or the target, counts as success. Default: 1e-4.")
  private @Nullable String gap;

  @Mixin private MachineFlags machine = new MachineFlags();
  @Mixin private Submission submission = new Submission();

  @CommandLine.Spec
  private CommandLine.Model.CommandSpec spec = CommandLine.Model.CommandSpec.create();

  @Override
  public Integer call() throws InterruptedException {
    Map<String, String> given = new HashMap<>();
    Optional.ofNullable(methods).ifPresent(text -> given.put("methods", text));
    Optional.ofNullable(runs).ifPresent(text -> given.put("runs", text));
    Optional.ofNullable(gap).ifPresent(text -> given.put("gap", text));
    Study study = job.comparison(given);
    return spec.commandLine().getParseResult().hasMatchedOption("--master")
        ? submission.submit(study.job(), true)
        : RunCommand.run(study, machine, submission.output());
  }
}
