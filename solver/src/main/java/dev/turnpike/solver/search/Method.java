package dev.turnpike.solver.search;

import java.util.List;
import java.util.function.Function;

/**
 * A search method as users name it.
 *
 * @param planner checks the options and the problem, before any evaluation, and makes a fresh plan
 */
public record Method(
    String name, String summary, List<Option> options, Function<Setup, Plan> planner) {}
