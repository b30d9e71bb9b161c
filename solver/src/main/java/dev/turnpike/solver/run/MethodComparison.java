package dev.turnpike.solver.run;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.Comparison;
import dev.turnpike.solver.Job;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.ComparisonReport;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Expands a comparison of methods into jobs, and summarizes their results. */
final class MethodComparison {
  /** The gaps that are reported, as multiples of the one that counts as success. */
  private static final double[] GAPS = {1e4, 1e2, 1, 1e-2};

  private final Study study;
  private final Comparison comparison;

  MethodComparison(Study study) {
    this.study = study;
    comparison = study.job().comparison().orElseThrow();
  }

  /** Each method's runs in turn. An option goes to the methods that have it. */
  List<Job> entries() {
    Job job = study.job();
    if (!job.sweep().isEmpty()) {
      throw new InputException(
          "sweep", "a comparison takes one set of parameters", "Leave out the sweep.");
    }
    List<Job> firsts = comparison.methods().stream().map(this::firstRun).toList();
    for (String option : job.options().keySet()) {
      if (firsts.stream().noneMatch(first -> first.options().containsKey(option))) {
        Methods.requireKnown(
            Methods.named(firsts.get(0).method()), Set.of(option), study.optionsOfModel());
      }
    }
    firsts.forEach(study::newPlan);
    return firsts.stream()
        .flatMap(
            first ->
                IntStream.range(0, comparison.runs())
                    .mapToObj(k -> first.toBuilder().seed(job.seed() + k).build()))
        .toList();
  }

  long memory() {
    return comparison.methods().stream()
        .mapToLong(method -> study.newPlan(firstRun(method)).memory())
        .max()
        .orElseThrow();
  }

  private Job firstRun(String method) {
    Job.Builder run = study.job().toBuilder().withoutComparison().method(method);
    List<String> known =
        Stream.concat(Methods.named(method).options().stream(), study.optionsOfModel().stream())
            .map(Option::name)
            .toList();
    study.job().options().keySet().stream()
        .filter(option -> !known.contains(option))
        .forEach(run::withoutOption);
    return run.build();
  }

  /** The best run's result, with the comparison beside it. */
  Result result(Iterator<Result> each) {
    List<Result> all =
        Stream.generate(each::next)
            .limit((long) comparison.methods().size() * comparison.runs())
            .toList();
    Result best = all.stream().min(Comparator.comparingDouble(this::cost)).orElseThrow();
    double reference =
        study.job().target().isPresent()
            ? study.instance().signed(study.job().target().getAsDouble())
            : cost(best);
    ComparisonReport report =
        new ComparisonReport(
            study.instance().signed(reference),
            comparison.gap(),
            IntStream.range(0, comparison.methods().size())
                .mapToObj(
                    m ->
                        summary(
                            comparison.methods().get(m),
                            all.subList(m * comparison.runs(), (m + 1) * comparison.runs()),
                            reference))
                .toList());
    List<Finding> findings = new ArrayList<>();
    Findings.find(best.details(), ObjectiveName.class).ifPresent(findings::add);
    findings.add(report);
    boolean cancelled = all.stream().anyMatch(run -> run.status() == Status.CANCELLED);
    return new Result(
        cancelled ? Status.CANCELLED : best.status(),
        best.best(),
        all.stream().mapToLong(Result::evaluations).sum(),
        all.stream().mapToLong(Result::failures).sum(),
        all.stream().mapToDouble(Result::seconds).sum(),
        "compared",
        best.message(),
        List.of(),
        Findings.encode(findings),
        List.of(),
        List.of());
  }

  /** A run's best cost; infinite if it found no feasible point. */
  private double cost(Result run) {
    return run.best()
        .filter(Evaluation::feasible)
        .map(best -> study.instance().signed(best.objective()))
        .orElse(Double.POSITIVE_INFINITY);
  }

  private ComparisonReport.Entry summary(String method, List<Result> runs, double reference) {
    double[] costs = runs.stream().mapToDouble(this::cost).sorted().toArray();
    long successes =
        DoubleStream.of(costs).filter(cost -> cost - reference <= comparison.gap()).count();
    return new ComparisonReport.Entry(
        method,
        study.instance().signed(costs[0]),
        study.instance().signed(median(DoubleStream.of(costs))),
        study.instance().signed(costs[costs.length - 1]),
        costs[costs.length - 1] - costs[0],
        (double) successes / costs.length,
        median(runs.stream().mapToDouble(Result::evaluations)),
        median(runs.stream().mapToDouble(Result::seconds)),
        DoubleStream.of(GAPS)
            .mapToObj(multiple -> arrival(runs, reference, multiple * comparison.gap()))
            .toList(),
        IntStream.range(0, runs.size())
            .mapToObj(k -> trial(study.job().seed() + k, runs.get(k)))
            .toList());
  }

  /**
   * Medians over all runs, of which one that never arrives counts as infinite. Time is prorated by
   * evaluations.
   */
  private ComparisonReport.Arrival arrival(List<Result> runs, double reference, double gap) {
    double[] spent =
        runs.stream()
            .mapToDouble(
                run ->
                    feasible(run)
                        .filter(
                            step -> study.instance().signed(step.objective()) - reference <= gap)
                        .mapToDouble(Result.Milestone::evaluations)
                        .min()
                        .orElse(Double.POSITIVE_INFINITY))
            .toArray();
    return new ComparisonReport.Arrival(
        Double.parseDouble(Numbers.rounded(gap, 12)),
        DoubleStream.of(spent).filter(Double::isFinite).count(),
        median(DoubleStream.of(spent)),
        median(
            IntStream.range(0, spent.length)
                .mapToDouble(
                    k -> spent[k] / (double) runs.get(k).evaluations() * runs.get(k).seconds())));
  }

  private static ComparisonReport.Trial trial(long seed, Result run) {
    return new ComparisonReport.Trial(
        seed,
        run.status().word(),
        run.objective(),
        run.evaluations(),
        run.seconds(),
        new ComparisonReport.Curve(
            feasible(run).mapToDouble(Result.Milestone::evaluations).toArray(),
            feasible(run).mapToDouble(Result.Milestone::objective).toArray()));
  }

  private static Stream<Result.Milestone> feasible(Result run) {
    return run.progress().stream().filter(step -> step.violation() <= Score.TOLERANCE);
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
