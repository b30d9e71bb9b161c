package dev.turnpike.model;

import dev.turnpike.model.text.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A model at one choice of its decisions.
 *
 * @param objective in the model's own sign; NaN if the objective or a constraint is not a number
 * @param violation the largest excess over a constraint, or 0; NaN with the objective
 * @param quantities the decisions, dates, states, events, definitions and reports
 * @param trouble in words, what failed or which constraint is missed the most; empty if feasible
 */
public record Evaluation(
    double objective, double violation, List<Quantity> quantities, String trouble) {
  public boolean failed() {
    return Double.isNaN(objective);
  }

  /** Whether each constraint holds, to a tolerance that follows the size of its terms. */
  public boolean feasible() {
    return !failed() && trouble.isEmpty();
  }

  /** The values of each decision, as {@link Model#evaluate} takes them. */
  public Map<String, double[]> decisions() {
    Map<String, double[]> decisions = new LinkedHashMap<>();
    quantities.stream()
        .filter(each -> each.role().isDecision())
        .forEach(each -> decisions.put(each.name(), each.values()));
    return decisions;
  }

  public Quantity quantity(String name) {
    return quantities.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    name,
                    "the model has no such quantity",
                    Spelling.suggest(name, quantities.stream().map(Quantity::name).toList())));
  }

  /** The date of each period; none for a model without periods. */
  public double[] dates() {
    return quantities.stream()
        .filter(each -> each.role() == Role.TIME)
        .map(Quantity::values)
        .findFirst()
        .orElse(new double[0]);
  }

  /** The date of the period in which an event fires, if it ever does. */
  public OptionalDouble dateOf(String event) {
    double[] fired = quantity(event).values();
    double[] dates = dates();
    return IntStream.range(0, fired.length)
        .filter(t -> fired[t] == 1)
        .mapToDouble(t -> dates[t])
        .findFirst();
  }

  /**
   * The quantities that have a value in every period. A control on a later branch of a tree has
   * not.
   */
  public List<Quantity> paths() {
    int periods =
        quantities.stream()
            .filter(Quantity::perPeriod)
            .mapToInt(each -> each.values().length)
            .max()
            .orElse(0);
    return quantities.stream()
        .filter(each -> each.perPeriod() && each.values().length == periods)
        .toList();
  }
}
