package dev.turnpike.model.continuous;

import dev.turnpike.model.text.Option;
import java.util.List;

/** The options that say how a continuous model becomes a path. */
public final class PathOptions {
  /** The grid that is fine at first, and has no long interval later. */
  public static final String MIXED = "mixed";

  public static final Option GRID =
      new Option(
          "grid",
          "mm if the stable root is known, else mm-log",
          "uniform, mm, mm-log, mixed or optimized");
  public static final Option STEADY_STATE =
      new Option(
          "steady_state",
          "the best",
          "where there are several, the number of the one to approach, from the lowest");
  public static final Option INTERVALS =
      new Option(
          "intervals",
          "40, refined until the error is under 0.1%",
          "intervals before the stationary tail");
  public static final Option HORIZON =
      new Option(
          "horizon",
          "10 over the stable root, else 5 over the discount rate",
          "the date at which the tail starts; on an optimized grid, the longest interval");
  public static final Option ROOT =
      new Option(
          "stable_root", "auto", "the rate, below 0, at which the path nears its steady state");
  public static final Option SHORTEST =
      new Option(
          "shortest", "a thousandth of the horizon", "the shortest interval of an optimized grid");
  public static final Option SOLUTION =
      new Option("solution", "equilibrium", "for a model with a forecast: equilibrium or planner");
  public static final Option CONCAVE =
      new Option(
          "concave", "false", "declares the value concave, which makes an optimized grid safe");
  public static final Option NORMALIZATION =
      new Option("normalization", "consistent", "consistent, or alpha0 to reproduce the paper");
  public static final Option CHOOSER =
      new Option(
          "intervals_by",
          "planner",
          "who optimizes an equilibrium's grid: planner, or agent to reproduce the paper");

  public static final List<Option> ALL =
      List.of(
          GRID,
          INTERVALS,
          HORIZON,
          ROOT,
          SHORTEST,
          SOLUTION,
          CONCAVE,
          NORMALIZATION,
          CHOOSER,
          STEADY_STATE);

  /** Those by which a model or a job chooses its grid. */
  public static final List<Option> OF_GRID = List.of(GRID, INTERVALS, NORMALIZATION);

  public static final int USUAL_INTERVALS = 40;
  public static final int MOST_INTERVALS = 10_000;

  private PathOptions() {}
}
