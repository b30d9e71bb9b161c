package dev.turnpike.cli.output;

import dev.turnpike.common.report.SweepTable;
import dev.turnpike.common.wire.ResultDocument;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.findings.Approximation;
import dev.turnpike.model.findings.AtBounds;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.Hazards;
import dev.turnpike.model.findings.ObjectiveName;
import dev.turnpike.model.findings.Payoffs;
import dev.turnpike.model.findings.StandardErrorReport;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.Status;
import dev.turnpike.solver.findings.ComparisonReport;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Front;
import dev.turnpike.solver.findings.Restarts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A result for a person to read. */
public final class Summary {
  private static final int OBJECTIVE_DIGITS = 12;
  private static final int DIGITS = 9;
  private static final int BRIEF_DIGITS = 6;
  private static final int MOST_VALUES = 40;

  private static final int MOST_SWEEP_COLUMNS = 9;

  private Summary() {}

  public static String render(ResultDocument document) {
    Result result = document.result();
    String job = document.id().equals(ResultDocument.LOCAL) ? "" : "job " + document.id() + ", ";
    Optional<ComparisonReport> comparison = Findings.find(result.details(), ComparisonReport.class);
    List<String> sections = new ArrayList<>();
    sections.add(
        job
            + document.name()
            + ": "
            + result.status().word()
            + "\n"
            + (result.message().isEmpty() ? "" : result.message() + "\n"));
    sections.add(CriteriaTables.render(result.details()));
    result
        .best()
        .filter(best -> !best.failed())
        .ifPresent(
            best -> {
              sections.add(headline(best, result.details()));
              // An estimate's paths are its data, and a comparison is about the methods.
              boolean estimate =
                  best.quantities().stream().noneMatch(each -> each.role() == Role.CONTROL)
                      && best.quantities().stream().anyMatch(each -> each.role() == Role.DATA);
              sections.add(
                  estimate || comparison.isPresent()
                      ? ""
                      : pathsHeading(result.details())
                          + PathTable.render(best, chances(result.details())));
            });
    sections.add(result.runs().isEmpty() ? "" : sweep(result.runs()));
    sections.add(
        comparison
            .map(report -> new ComparisonTable(report).render())
            .orElseGet(() -> DetailTables.render(result.details())));
    sections.add(
        effort(document)
            + result.warnings().stream()
                .map(warning -> "Warning: " + warning + "\n")
                .collect(Collectors.joining()));
    return sections.stream()
        .filter(section -> !section.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private static String headline(Evaluation best, Map<String, Object> details) {
    Optional<Quantity> named =
        Findings.find(details, ObjectiveName.class)
            .map(name -> best.quantity(name.objectiveName()));
    Table table =
        Table.ofText()
            .row(
                named.map(Quantity::name).orElse("objective"),
                Numbers.rounded(best.objective(), OBJECTIVE_DIGITS),
                named.map(Quantity::description).orElse(""));
    if (!best.feasible()) {
      table.row(
          "violation",
          Numbers.rounded(best.violation(), BRIEF_DIGITS),
          "largest excess over a constraint");
    }
    List<Quantity> shown = best.quantities().stream().filter(Summary::isHeadline).toList();
    for (Quantity quantity : shown.subList(0, Math.min(shown.size(), MOST_VALUES))) {
      table.row(
          quantity.name(),
          quantity.role() == Role.EVENT
              ? ofEvent(quantity.name(), best, details)
              : Numbers.rounded(quantity.value(), DIGITS) + remark(quantity.name(), details),
          quantity.description());
    }
    return table.render("  ")
        + (shown.size() > MOST_VALUES
            ? "  and " + (shown.size() - MOST_VALUES) + " more: see --json or --out\n"
            : "")
        + controlsAtBounds(best, details);
  }

  private static String pathsHeading(Map<String, Object> details) {
    if (Findings.find(details, Hazards.class).isPresent()) {
      return "  While no event has fired:\n";
    }
    return Findings.find(details, Approximation.class).isPresent()
        ? "  Means of the simulations:\n"
        : "";
  }

  /** For each event with a probability, the chance that it has fired. */
  private static List<Quantity> chances(Map<String, Object> details) {
    return Findings.find(details, Hazards.class).stream()
        .flatMap(all -> all.hazards().entrySet().stream())
        .map(
            risk ->
                new Quantity(
                    "P(" + risk.getKey() + ")",
                    Role.REPORT,
                    "the chance that it has fired by then",
                    true,
                    risk.getValue().cumulative()))
        .toList();
  }

  private static String ofEvent(String name, Evaluation best, Map<String, Object> details) {
    return Findings.find(details, Hazards.class)
        .map(all -> all.hazards().get(name))
        .map(Hazards.Risk::cumulative)
        .map(chance -> "chance " + Numbers.rounded(chance[chance.length - 1], BRIEF_DIGITS))
        .orElseGet(() -> date(best.dateOf(name)));
  }

  private static String controlsAtBounds(Evaluation best, Map<String, Object> details) {
    Set<String> single =
        best.quantities().stream()
            .filter(each -> !each.perPeriod())
            .map(Quantity::name)
            .collect(Collectors.toSet());
    List<String> controls =
        Findings.find(details, AtBounds.class).map(AtBounds::atBounds).orElse(List.of()).stream()
            .filter(name -> !single.contains(name))
            .toList();
    return controls.isEmpty()
        ? ""
        : "  On a bound in some periods: "
            + controls.stream().limit(MOST_VALUES).collect(Collectors.joining(", "))
            + (controls.size() > MOST_VALUES ? ", ...\n" : "\n");
  }

  private static String remark(String variable, Map<String, Object> details) {
    Optional<Double> error =
        Findings.find(details, StandardErrorReport.class)
            .flatMap(StandardErrorReport::values)
            .map(errors -> errors.get(variable));
    if (error.isPresent()) {
      return " ± " + Numbers.rounded(error.get(), BRIEF_DIGITS);
    }
    boolean onBound =
        Findings.find(details, AtBounds.class)
            .filter(bound -> bound.atBounds().contains(variable))
            .isPresent();
    return onBound ? " (on its bound)" : "";
  }

  private static boolean isHeadline(Quantity quantity) {
    return quantity.role() == Role.EVENT
        || (!quantity.perPeriod() && quantity.role() != Role.DEFINITION);
  }

  private static String date(OptionalDouble date) {
    return date.isPresent() ? Numbers.rounded(date.getAsDouble(), DIGITS) : "never";
  }

  private static String effort(ResultDocument document) {
    Result result = document.result();
    if (result.stop().isEmpty()) {
      return "";
    }
    String failures =
        result.failures() == 0 ? "" : " (" + Numbers.count(result.failures()) + " failed)";
    return String.format(
        Locale.ROOT,
        "%s, seed %d: %s evaluation%s%s in %.2f s; %s.\n",
        result.stop().equals("compared") ? "compare" : document.method(),
        document.seed(),
        Numbers.count(result.evaluations()),
        result.evaluations() == 1 ? "" : "s",
        failures,
        result.seconds(),
        ending(result));
  }

  private static String ending(Result result) {
    return Findings.find(result.details(), Evidence.class)
        .filter(evidence -> result.status() == Status.SUCCEEDED && !result.stop().equals("fixed"))
        .map(evidence -> claim(result, evidence))
        .orElseGet(() -> stop(result));
  }

  private static String claim(Result result, Evidence evidence) {
    String gap =
        evidence.gap().map(most -> ", with a gap of " + Numbers.rounded(most, 3)).orElse("");
    if (Findings.find(result.details(), Payoffs.class).isPresent()) {
      return switch (evidence.kind()) {
        case Evidence.CONVEX, Evidence.BOUND -> "it is proved that no player gains by deviating";
        case Evidence.AGREEMENT -> "no search found a player who gains by deviating";
        default -> stop(result) + "; no evidence that each response is the best of all";
      };
    }
    if (Findings.find(result.details(), Approximation.class).isPresent()) {
      return result.stop().equals("converged")
          ? "the estimated error is within the tolerance"
          : result.stop().equals("iterations") ? "the largest basis was reached" : stop(result);
    }
    if (Findings.find(result.details(), Front.class).isPresent()) {
      return switch (evidence.kind()) {
        case Evidence.CONVEX, Evidence.BOUND -> "these points are proved to be on the front";
        case Evidence.AGREEMENT ->
            "searches agree on both ends, and none beat a point between them";
        default -> stop(result) + "; the true front may be better than these points";
      };
    }
    return switch (evidence.kind()) {
      case Evidence.CONVEX -> "the model is convex, so this optimum is proved global";
      case Evidence.BOUND -> "this optimum is proved global by branch and bound" + gap;
      case Evidence.AGREEMENT -> stop(result) + gap;
      default -> stop(result) + "; no evidence that this optimum is global" + gap;
    };
  }

  private static String stop(Result result) {
    Optional<Restarts> restarts = Findings.find(result.details(), Restarts.class);
    if (restarts.isPresent() && Set.of("agreement", "restarts").contains(result.stop())) {
      return restarts.get().agreeing() + " of " + restarts.get().runs() + " independent runs agree";
    }
    return switch (result.stop()) {
      case "evaluations" -> "the budget is spent";
      case "seconds" -> "the time is up";
      case "target" -> "the target is reached";
      case "iterations" -> "stopped at the limit on iterations";
      case "generations" -> "the generations are run";
      case "swept" -> result.runs().size() + " runs";
      case "compared" -> "all runs together";
      case "agreement" -> "independent runs agree";
      case "restarts" -> "every planned search has ended";
      case "stalled" -> "no further progress";
      case "failures" -> "gave up";
      case "fixed" -> "there was nothing to choose";
      case "error" -> "stopped by an error";
      default -> result.stop();
    };
  }

  private static String sweep(List<Result.Run> runs) {
    SweepTable sweep = SweepTable.of(runs);
    List<String> columns =
        Stream.of(runs.get(0).set().keySet(), List.of("status", "objective"), sweep.outcomes())
            .flatMap(Collection::stream)
            .distinct()
            .limit(MOST_SWEEP_COLUMNS)
            .toList();
    Table table = new Table(column -> true).row(columns);
    sweep
        .rows()
        .forEach(
            row ->
                table.row(
                    columns.stream().map(column -> DetailTables.cell(row.get(column))).toList()));
    return table.render("  ");
  }
}
