package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The steady states that a path can approach, where there are several, from the lowest. */
public record SteadyStates(List<Destination> steadyStates) implements Finding {
  /**
   * One of them, with the best path found towards it.
   *
   * @param number by which the option {@code steady_state} picks it
   * @param tracked the path's value in continuous time, or on its grid if it has no other; NaN if
   *     there is no path
   * @param rank 1 for the best value
   * @param approached whether the result's own path leads there
   */
  public record Destination(
      int number, Map<String, Double> values, double tracked, int rank, boolean approached) {}

  public Destination best() {
    return steadyStates.stream().min(Comparator.comparingInt(Destination::rank)).orElseThrow();
  }
}
