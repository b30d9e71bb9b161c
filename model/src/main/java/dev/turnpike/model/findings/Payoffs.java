package dev.turnpike.model.findings;

import dev.turnpike.model.problem.Criterion;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What each player or coalition of a game gets, by its name. */
public record Payoffs(Map<String, Payoff> players) implements Finding {
  /**
   * One player's payoff.
   *
   * @param gain the most that the player was found to gain by changing only its own decisions
   */
  public record Payoff(double objective, Optional<Double> gain) {}

  /** {@code gains} is empty if they are not known. */
  public static Payoffs of(List<Criterion> players, double[] costs, double[] gains) {
    Map<String, Payoff> payoffs = new LinkedHashMap<>();
    for (int p = 0; p < costs.length; p++) {
      payoffs.put(
          players.get(p).name(),
          new Payoff(
              players.get(p).signed(costs[p]),
              gains.length == 0 ? Optional.empty() : Optional.of(gains[p])));
    }
    return new Payoffs(payoffs);
  }
}
