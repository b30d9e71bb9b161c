package dev.turnpike.model.continuous;

import dev.turnpike.model.InputException;
import dev.turnpike.model.syntax.Statement;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.model.text.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The options that say how a continuous model becomes a path. */
public final class PathOptions {
  static final Option GRID =
      new Option(
          "grid",
          "mm if the stable root is known, else mm-log",
          "uniform, mm, mm-log or optimized");
  static final Option INTERVALS =
      new Option("intervals", "40", "intervals before the stationary tail");
  static final Option HORIZON =
      new Option(
          "horizon",
          "10 over the stable root, else 5 over the discount rate",
          "the date at which the tail starts; on an optimized grid, the longest interval");
  static final Option ROOT =
      new Option(
          "stable_root", "auto", "the rate, below 0, at which the path nears its steady state");
  static final Option SHORTEST =
      new Option(
          "shortest", "a thousandth of the horizon", "the shortest interval of an optimized grid");
  static final Option SOLUTION =
      new Option("solution", "equilibrium", "for a model with a forecast: equilibrium or planner");
  static final Option CONCAVE =
      new Option(
          "concave", "false", "declares the value concave, which makes an optimized grid safe");
  static final Option NORMALIZATION =
      new Option("normalization", "consistent", "consistent, or alpha0 to reproduce the paper");
  static final Option CHOOSER =
      new Option(
          "intervals_by",
          "planner",
          "who optimizes an equilibrium's grid: planner, or agent to reproduce the paper");

  public static final List<Option> ALL =
      List.of(GRID, INTERVALS, HORIZON, ROOT, SHORTEST, SOLUTION, CONCAVE, NORMALIZATION, CHOOSER);

  static final int MOST_INTERVALS = 10_000;

  private PathOptions() {}

  /** The job's options, over those of the model's {@code option} lines that are quoted words. */
  static Options withWords(ContinuousModel model, Options job) {
    List<String> known = ALL.stream().map(Option::name).toList();
    Map<String, String> merged = new HashMap<>();
    for (Statement.Default line : model.all(Statement.Default.class)) {
      String name = line.option().text();
      if (!known.contains(name)) {
        throw line.option()
            .span()
            .error("a model cannot set the option '" + name + "'", Spelling.suggest(name, known));
      }
      if (line.value() == null) {
        merged.put(name, line.word());
      }
    }
    merged.putAll(job.given());
    return new Options(merged);
  }

  /** The same, over those that are numbers. */
  static Options withNumbers(ContinuousModel model, Dynamics dynamics, Options others) {
    Map<String, String> merged = new HashMap<>();
    for (Statement.Default line : model.all(Statement.Default.class)) {
      if (line.value() != null) {
        merged.put(
            line.option().text(), Numbers.exact(dynamics.valueOf(line.value(), dynamics.start())));
      }
    }
    merged.putAll(others.given());
    return new Options(merged);
  }

  /** Moves an error in an option to the model's line that set it, if one did. */
  static InputException located(InputException error, ContinuousModel model, Options job) {
    return model.all(Statement.Default.class).stream()
        .filter(
            line ->
                error.place().equals("options." + line.option().text())
                    && !job.given().containsKey(line.option().text()))
        .map(line -> line.option().span().error(error.problem(), error.remedy()))
        .findFirst()
        .orElse(error);
  }
}
