package dev.turnpike.model;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * States of the world, for which one policy is chosen. The states are all combinations of the
 * lists, the rows and the draws.
 *
 * @param lists for each parameter, its equally likely values
 * @param rows values of several parameters together, each with a {@code weight} unless all are
 *     equal
 * @param distributions for each parameter, text such as {@code normal(3, 0.5)}
 * @param draws the number of quasi-random draws from the distributions; 0 if there are none
 * @param learning the date from which controls may differ by state
 * @param perfectInformation whether also to solve each state as if it were known
 */
public record Uncertainty(
    Map<String, List<Double>> lists,
    List<Map<String, Double>> rows,
    Map<String, String> distributions,
    int draws,
    OptionalDouble learning,
    boolean perfectInformation) {
  public static final String WEIGHT = "weight";

  /** Equally likely combinations of these values, with no learning. */
  public static Uncertainty of(Map<String, List<Double>> lists) {
    return new Uncertainty(lists, List.of(), Map.of(), 0, OptionalDouble.empty(), false);
  }
}
