package dev.turnpike.cli.input;

import dev.turnpike.solver.Job;
import dev.turnpike.solver.run.Study;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The target and the flags that together make a job. */
public final class JobFlags {
  @Parameters(
      index = "0",
      paramLabel = "TARGET",
      description = "A built-in model, a .model file, or a job file (.yaml, .json).")
  private String target = "";

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Replace a parameter, or fix a decision.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--coalition",
      paramLabel = "A,B",
      description = "Merge these players of a game into one, or 'all' of them.")
  private List<String> coalitions = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "CSV",
      description = "Data in place of the file that the model names.")
  private @Nullable Path data;

  @Option(
      names = "--warm-start",
      paramLabel = "FILE",
      description =
          "An earlier job's evaluations.csv, whose points this one need not pay for again.")
  private @Nullable Path warmStart;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "The search method; see 'turnpike methods'. Default: auto.")
  private @Nullable String method;

  @Option(
      names = "--option",
      paramLabel = "NAME=VALUE",
      description = "An option of the method or the model.")
  private List<String> options = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "The random seed. Default: 1.")
  private @Nullable String seed;

  @Mixin private LimitFlags limits = new LimitFlags();

  @Option(
      names = "--islands",
      paramLabel = "N",
      description =
          "Populations that evolve apart and exchange their best; for auto, restarts side by side.")
  private @Nullable String islands;

  @Option(
      names = "--placement",
      paramLabel = "auto|trials|search",
      description = "What goes to workers. It never changes the result.")
  private @Nullable String placement;

  @Option(
      names = "--name",
      paramLabel = "TEXT",
      description = "A label for the job. Default: the model's name.")
  private @Nullable String name;

  private final FieldLocations locations = new FieldLocations();

  /** The job, compiled and checked. */
  public Study study() {
    return locations.locating(() -> Study.of(job()));
  }

  /**
   * The job as a comparison of methods; {@code given} holds the text of its methods, runs and gap.
   */
  public Study comparison(Map<String, String> given) {
    return locations.locating(
        () -> {
          Job job = job();
          given.forEach(
              (field, text) -> locations.named("compare." + field, "--" + field + " " + text));
          locations.named("method", "--methods");
          return Study.of(
              job.toBuilder().compare(Fields.comparison(given, job.comparison())).build());
        });
  }

  private Job job() {
    Job.Builder job = base();
    apply(job, locations, "method", "--method", method);
    apply(job, locations, "seed", "--seed", seed);
    apply(job, locations, "islands", "--islands", islands);
    apply(job, locations, "placement", "--placement", placement);
    apply(job, locations, "name", "--name", name);
    if (warmStart != null) {
      locations.named("warm_start", "--warm-start " + warmStart);
      job.warmStart(UserFiles.data(warmStart));
    }
    if (!coalitions.isEmpty()) {
      locations.named("coalitions", "--coalition");
      job.withoutCoalitions();
      coalitions.forEach(players -> job.coalition(Fields.players(players)));
    }
    limits.applyTo(job, locations);
    settings.forEach(text -> assign(job, "set.", "--set", text, "rho=0.02"));
    options.forEach(text -> assign(job, "options.", "--option", text, "population=100"));
    return job.build();
  }

  private Job.Builder base() {
    if (!JobFile.isOne(target)) {
      return Job.of(
          ModelFiles.ON_DISK.read(
              "TARGET", target, Path.of(""), Optional.ofNullable(data), Map.of()));
    }
    Path file = UserFiles.path(target);
    if (!Files.exists(file)) {
      throw UserFiles.missing("TARGET", target, file);
    }
    return JobFile.read(file, locations, Optional.ofNullable(data));
  }

  private void assign(Job.Builder job, String prefix, String flag, String text, String example) {
    Assignment assignment = Assignment.parse(flag, text, example);
    locations.named(prefix + assignment.name(), flag + " " + text);
    Fields.set(job, prefix + assignment.name(), assignment.value());
  }

  static void apply(
      Job.Builder job, FieldLocations locations, String field, String flag, @Nullable String text) {
    if (text != null) {
      locations.named(field, flag + " " + text);
      Fields.set(job, field, text);
    }
  }
}
