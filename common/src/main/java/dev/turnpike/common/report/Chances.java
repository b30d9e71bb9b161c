package dev.turnpike.common.report;

import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.Hazards;
import dev.turnpike.model.findings.WorldStates;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The events of a result that are a matter of chance: hazards, and those of uncertain worlds. */
public final class Chances {
  private Chances() {}

  /** For each, the probability that it fires by the last period. */
  public static Map<String, Double> atEnd(Map<?, ?> details) {
    Map<String, Double> chances = new LinkedHashMap<>();
    Findings.find(details, Hazards.class)
        .map(Hazards::hazards)
        .orElse(Map.of())
        .forEach(
            (event, risk) -> chances.put(event, risk.cumulative()[risk.cumulative().length - 1]));
    for (WorldStates.State state :
        Findings.find(details, WorldStates.class).map(WorldStates::states).orElse(List.of())) {
      state
          .events()
          .forEach(
              (event, date) ->
                  chances.merge(event, date.isNaN() ? 0 : state.weight(), Double::sum));
    }
    return chances;
  }
}
