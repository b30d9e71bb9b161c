package dev.turnpike.model.findings;

import java.util.Map;

/** The risk of each event with a probability, by its name. */
public record Hazards(Map<String, Risk> hazards) implements Finding {
  /**
   * Each by period.
   *
   * @param hazard the chance of firing by the next period, while no event has
   * @param cumulative the chance of having fired
   */
  public record Risk(double[] hazard, double[] cumulative) {}
}
