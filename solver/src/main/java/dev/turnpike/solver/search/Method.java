package dev.turnpike.solver.search;

import dev.turnpike.model.text.Option;
import dev.turnpike.solver.Placement;
import java.util.List;
import java.util.function.Function;

/**
 * A search method as users name it.
 *
 * @param planner checks the options and the problem, before any evaluation, and makes a fresh plan
 * @param placement what its jobs send to workers unless they say otherwise
 */
public record Method(
    String name,
    String summary,
    List<Option> options,
    Function<Setup, Plan> planner,
    Placement placement) {
  public Method(String name, String summary, List<Option> options, Function<Setup, Plan> planner) {
    this(name, summary, options, planner, Placement.AUTO);
  }
}
