package dev.turnpike.model.findings;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The histories that the option {@code branches} asks for. */
public record Branches(List<History> branches) implements Finding {
  /**
   * One history, from the first period to the last.
   *
   * @param events the date of each; NaN if it never fires
   * @param paths the controls too
   */
  public record History(
      Map<String, Double> events, double probability, Optional<Map<String, double[]>> paths) {}
}
