package dev.turnpike.model.findings;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the chosen decisions lead to in each state of the world. */
public record WorldStates(List<State> states) implements Finding {
  /**
   * One state of the world.
   *
   * @param set the values of the uncertain parameters
   * @param events the date of each event, or NaN if it never fires
   * @param paths left out only for display
   */
  public record State(
      Map<String, Double> set,
      double weight,
      double objective,
      Map<String, Double> events,
      Optional<Map<String, double[]>> paths) {}

  public WorldStates withoutPaths() {
    return new WorldStates(
        states.stream()
            .map(
                state ->
                    new State(
                        state.set, state.weight, state.objective, state.events, Optional.empty()))
            .toList());
  }
}
