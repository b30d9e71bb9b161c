package dev.turnpike.cli;

import dev.turnpike.cli.input.Assignment;
import dev.turnpike.cli.input.FieldLocations;
import dev.turnpike.cli.input.JobFlags;
import dev.turnpike.cli.input.MachineFlags;
import dev.turnpike.cli.input.UserFiles;
import dev.turnpike.cli.output.ResultFlags;
import dev.turnpike.cli.output.Terminal;
import dev.turnpike.common.Threads;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.common.wire.ResultReader;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.instance.DiscreteInstance;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.run.Study;
import dev.turnpike.solver.search.Candidate;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "eval", description = "Evaluate a model at given decisions.")
final class EvalCommand implements Callable<Integer> {
  private static final int LARGEST_RESULT_BYTES = 1 << 30;
  private static final int MAX_QUOTED_CHARS = 40;

  @Mixin private JobFlags job = new JobFlags();

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE[,VALUE...]",
      parameterConsumer = Assignments.class,
      description = "A decision's values. One value serves all periods.")
  private List<String> values = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description =
          "Take the decisions, time step and grid from a result.json; --at overrides the decisions.")
  private @Nullable Path from;

  @Mixin private MachineFlags machine = new MachineFlags();
  @Mixin private ResultFlags output = new ResultFlags();

  private final FieldLocations locations = new FieldLocations();

  /** Lets one {@code --at} take several assignments, without swallowing the target. */
  static final class Assignments implements CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli hands over a Stack.
    public void consumeParameters(
        Stack<String> arguments,
        CommandLine.Model.ArgSpec option,
        CommandLine.Model.CommandSpec command) {
      List<String> taken = option.getValue();
      do {
        taken.add(arguments.isEmpty() ? "" : arguments.pop());
      } while (!arguments.isEmpty() && arguments.peek().matches("[^-/.][^/]*=.*"));
    }
  }

  @Override
  public Integer call() {
    String stored = from == null ? "" : UserFiles.read(from, LARGEST_RESULT_BYTES);
    Study study = asSolved(job.study(), stored);
    if (!study.job().sweep().isEmpty()) {
      throw new InputException(
          "sweep",
          "eval takes one set of parameters, and this job has a sweep",
          "Give the model, with --set for the value that you want.");
    }
    Map<String, double[]> decisions = decisions(stored);
    output.prepare(study.job());
    double start = Threads.now();
    Evaluated evaluated = evaluate(study, decisions);
    Evaluation evaluation = evaluated.evaluation();
    Status status =
        evaluation.failed()
            ? Status.FAILED
            : evaluation.feasible() ? Status.SUCCEEDED : Status.INFEASIBLE;
    String message =
        evaluation.trouble().isEmpty() ? "" : "At these decisions, " + evaluation.trouble() + ".";
    Result result =
        new Result(
            status,
            Optional.of(evaluation),
            1,
            evaluation.failed() ? 1 : 0,
            Threads.now() - start,
            "",
            message,
            Stream.concat(
                    study.warnings().stream(), clippingWarnings(decisions, evaluation).stream())
                .toList(),
            Findings.encode(
                Stream.concat(
                        study.instance().objectiveName().stream(), evaluated.criteria().stream())
                    .toList()),
            List.of(),
            List.of());
    return output.deliver(ResultDocument.of(ResultDocument.LOCAL, study.job(), result), study::job);
  }

  private record Evaluated(Evaluation evaluation, List<Finding> criteria) {}

  private Evaluated evaluate(Study study, Map<String, double[]> decisions) {
    try {
      return locations.locating(
          () ->
              study.instance() instanceof DiscreteInstance model && study.program().isPresent()
                  ? evaluateExternally(study, model, decisions)
                  : new Evaluated(
                      study.instance().evaluate(decisions), study.instance().criteria(decisions)));
    } catch (InputException e) {
      String name = e.place().replaceFirst("^decisions\\.", "");
      throw name.equals(e.place())
          ? e
          : new InputException(
              "--at",
              e.problem(),
              "Add --at " + name + "=VALUE, or take all decisions from a result with --from.");
    }
  }

  private Evaluated evaluateExternally(
      Study study, DiscreteInstance model, Map<String, double[]> decisions) {
    double[] point = model.formulation().layout().point(decisions);
    ProgramCall call = ProgramCall.at(point, study, machine);
    if (!call.complaint().isEmpty()) {
      Terminal.note(call.complaint());
    }
    return new Evaluated(
        study.describe(new Candidate(point, call.response().score())),
        model.criteria(call.response().scores()));
  }

  /** With the step and the grid that a stored result records, unless the flags give others. */
  private Study asSolved(Study stated, String stored) {
    Map<String, String> options =
        new HashMap<>(from == null ? Map.of() : read(from, stored, ResultReader::solvedWith));
    options
        .keySet()
        .removeIf(name -> stated.job().options().containsKey(name) || !stated.shapesProblem(name));
    Job.Builder amended = stated.job().toBuilder();
    options.forEach(amended::option);
    return options.isEmpty() ? stated : Study.of(amended.build());
  }

  private Map<String, double[]> decisions(String stored) {
    Map<String, double[]> decisions = new LinkedHashMap<>();
    if (from != null) {
      decisions.putAll(read(from, stored, ResultReader::decisions));
      decisions
          .keySet()
          .forEach(name -> locations.named("decisions." + name, String.valueOf(from)));
    }
    for (String text : values) {
      Assignment assignment = Assignment.parse("--at", text, "mu=0.2");
      String place =
          "--at "
              + (text.length() > MAX_QUOTED_CHARS
                  ? text.substring(0, MAX_QUOTED_CHARS) + "..."
                  : text);
      locations.named("decisions." + assignment.name(), place);
      // A control's own name sets it on every branch of a tree, unless a later flag sets one.
      decisions
          .keySet()
          .removeIf(name -> name.startsWith(assignment.name() + "[") && name.contains("="));
      decisions.put(
          assignment.name(),
          Stream.of(assignment.value().split(",", -1))
              .mapToDouble(value -> Numbers.parse(place, value))
              .toArray());
    }
    return decisions;
  }

  private interface Reading<T> {
    T of(Reader json) throws IOException;
  }

  private static <T> T read(Path file, String json, Reading<T> part) {
    try {
      return part.of(new StringReader(json));
    } catch (IOException | IllegalStateException e) {
      throw new InputException(
          file.toString(),
          "this is not JSON with a field 'decisions'",
          "Give a file that --out or --json wrote for a job that found a point.");
    }
  }

  private static List<String> clippingWarnings(Map<String, double[]> given, Evaluation evaluation) {
    return given.entrySet().stream()
        .filter(entry -> entry.getValue().length == 1)
        .filter(
            entry ->
                DoubleStream.of(
                        evaluation.decisions().getOrDefault(entry.getKey(), entry.getValue()))
                    .anyMatch(value -> value != entry.getValue()[0]))
        .map(
            entry ->
                entry.getKey()
                    + " is not "
                    + Numbers.exact(entry.getValue()[0])
                    + " throughout: in some periods its bounds, or the stationary tail, decide otherwise.")
        .toList();
  }
}
