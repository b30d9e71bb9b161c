package dev.turnpike.model.continuous;

import dev.turnpike.model.text.Option;
import java.util.List;

/** The options that say how a continuous model becomes a grid of states. */
public final class FeedbackOptions {
  public static final Option NODES =
      new Option(
          "nodes",
          "401, 161, 41 or 21 for 1 to 4 states",
          "points for each state: one number, or a list");
  public static final Option CONTROLS =
      new Option(
          "controls",
          "101, 33, 17 or 11 likewise; fewer for several controls",
          "points for each control: one number, or a list");
  public static final Option STEP_RATIO =
      new Option(
          "step_ratio",
          "so that the fastest state moves one cell",
          "the time step over the smallest spacing");
  public static final Option BOUNDARY =
      new Option(
          "boundary",
          "leaving is forbidden",
          "the value outside the box; in a discounted model, on its faces too");
  public static final List<Option> ALL = List.of(NODES, CONTROLS, STEP_RATIO, BOUNDARY);

  private FeedbackOptions() {}
}
