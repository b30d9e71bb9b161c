package dev.turnpike.solver.run;

import dev.turnpike.model.Decision;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.instance.WorldsInstance;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Spelling;
import dev.turnpike.model.worlds.World;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.PerfectInformation;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A job expanded into independent jobs: a sweep, a comparison of methods, or a choice under
 * uncertainty together with the optimum of each state. Each part gives the bits that it would
 * alone.
 */
public final class Series {
  public static final int MOST_PARTS = 10_000;

  /** The result of a part that was cancelled before its turn. */
  public static final Result NOT_STARTED =
      new Result(
          Status.CANCELLED,
          Optional.empty(),
          0,
          0,
          0,
          Stop.CANCELLED.word(),
          "",
          List.of(),
          Map.of(),
          List.of(),
          List.of());

  private final List<Job> parts = new ArrayList<>();
  private final Function<Iterator<Result>, Result> combiner;

  private final Study whole;

  private Series(Study study) {
    whole = study;
    if (study.job().comparison().isPresent()) {
      MethodComparison comparison = new MethodComparison(study);
      parts.addAll(comparison.entries());
      combiner = comparison::result;
    } else {
      combiner = study.job().sweep().isEmpty() ? informed(study.job(), study) : swept(study);
    }
    if (parts.size() > MOST_PARTS) {
      throw new InputException(
          "sweep",
          "the job has more optimizations than the limit of " + Numbers.count(MOST_PARTS),
          "Give fewer values or states.");
    }
  }

  /** A plain job is a series of one. */
  public static Series of(Study study) {
    return new Series(study);
  }

  public List<Job> parts() {
    return parts;
  }

  /**
   * The runs of a part, with the first compiled. Throws {@link InputException} if its values do not
   * suit the model. Methods are compared on one problem, so theirs are never run again.
   */
  public Reruns runs(int part) {
    Study first = parts.get(part).equals(whole.job()) ? whole : Study.of(parts.get(part));
    return new Reruns(first, whole.job().comparison().isEmpty());
  }

  /** The job's result, from those of its parts in order. */
  public Result combine(List<Result> results) {
    return combiner.apply(results.iterator());
  }

  /**
   * What a job that is still running can show, given some results by part: its only one, or a
   * sweep's finished runs.
   */
  public Result soFar(Map<Integer, Result> known) {
    List<Result.Run> runs =
        combine(
                IntStream.range(0, parts.size())
                    .mapToObj(part -> known.getOrDefault(part, NOT_STARTED))
                    .toList())
            .runs();
    int each = parts.size() / Math.max(1, runs.size());
    List<Result.Run> finished =
        IntStream.range(0, runs.size())
            .filter(
                run -> IntStream.range(run * each, (run + 1) * each).allMatch(known::containsKey))
            .mapToObj(runs::get)
            .toList();
    Result shown = runs.isEmpty() ? known.getOrDefault(0, NOT_STARTED) : Result.ofSweep(finished);
    String note =
        runs.isEmpty()
            ? (parts.size() == 1 ? "This is the best so far." : "This is only its first part.")
            : finished.size() + " of " + runs.size() + " runs are done.";
    return new Result(
        Status.RUNNING,
        shown.best(),
        shown.evaluations(),
        shown.failures(),
        shown.seconds(),
        "",
        "The job has not ended. " + note,
        shown.warnings(),
        shown.details(),
        shown.progress(),
        shown.runs());
  }

  private Function<Iterator<Result>, Result> swept(Study study) {
    Job job = study.job();
    List<String> known =
        Stream.concat(
                study.instance().parameters().stream().map(Quantity::name),
                study.instance().decisions().stream().map(Decision::name))
            .toList();
    for (String name : job.sweep().keySet()) {
      if (!known.contains(name)) {
        throw new InputException(
            "sweep." + name,
            "the model has no parameter '" + name + "' to sweep",
            Spelling.suggest(name, known));
      }
    }
    List<Function<Iterator<Result>, Result.Run>> runs = new ArrayList<>();
    for (World values : World.combinations("sweep", job.sweep())) {
      Job.Builder single = job.toBuilder().withoutSweep();
      values.values().forEach(single::set);
      runs.add(
          informed(single.build(), study)
              .andThen(result -> new Result.Run(values.values(), result)));
    }
    return results -> Result.ofSweep(runs.stream().map(run -> run.apply(results)).toList());
  }

  private Function<Iterator<Result>, Result> informed(Job job, Study study) {
    parts.add(job);
    if (!(study.instance() instanceof WorldsInstance uncertain)
        || !job.uncertainty().orElseThrow().perfectInformation()) {
      return Iterator::next;
    }
    for (World world :
        uncertain
            .worlds()
            .subList(
                0,
                Math.min(uncertain.worlds().size(), Math.max(0, MOST_PARTS + 1 - parts.size())))) {
      Job.Builder known = job.toBuilder().withoutUncertainty().withoutTarget();
      world.values().forEach(known::set);
      parts.add(known.build());
    }
    return results ->
        withPerfectInformation(
            results.next(),
            uncertain,
            Stream.generate(results::next).limit(uncertain.worlds().size()).toList());
  }

  private static Result withPerfectInformation(
      Result choice, WorldsInstance uncertain, List<Result> known) {
    if (choice.status() != Status.SUCCEEDED
        || known.stream().anyMatch(result -> result.status() != Status.SUCCEEDED)) {
      return choice.withWarning(
          "There is no value of perfect information, since not every optimization succeeded.");
    }
    double expected = 0;
    for (int w = 0; w < known.size(); w++) {
      expected += uncertain.worlds().get(w).weight() * known.get(w).objective();
    }
    PerfectInformation information =
        new PerfectInformation(
            expected,
            uncertain.signed(choice.objective()) - uncertain.signed(expected),
            known.stream().mapToDouble(Result::objective).toArray(),
            known.stream().mapToLong(Result::evaluations).sum());
    Result informed = choice;
    for (Map.Entry<String, Object> field : Findings.encode(List.of(information)).entrySet()) {
      informed = informed.withDetail(field.getKey(), field.getValue());
    }
    return informed;
  }
}
