package dev.turnpike.model.worlds;

import dev.turnpike.model.InputException;
import dev.turnpike.model.Uncertainty;
import dev.turnpike.model.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/** One state of the world: values of the uncertain parameters, and their probability. */
public record World(Map<String, Double> values, double weight) {
  public static final int MOST = 10_000;

  private static final int MOST_DISTRIBUTIONS = 1000;

  private static final double WEIGHT_TOLERANCE = 1e-6;

  /** Throws {@link InputException} if the description is wrong. */
  public static List<World> all(Uncertainty uncertainty) {
    List<World> worlds = combinations("uncertain", uncertainty.lists());
    worlds =
        product(
            "uncertain",
            product("uncertain", worlds, rows(uncertainty.rows())),
            draws(uncertainty));
    if (worlds.get(0).values().isEmpty()) {
      throw new InputException(
          "uncertain",
          "no parameter is uncertain",
          "Give one its values, as in: uncertain: {sensitivity: [2, 3, 4]}");
    }
    return worlds;
  }

  /**
   * Every combination of the lists' values, equally weighted, with the last name changing fastest.
   */
  public static List<World> combinations(String field, Map<String, List<Double>> lists) {
    List<World> worlds = certain();
    for (Map.Entry<String, List<Double>> list : lists.entrySet()) {
      if (list.getValue().isEmpty() || list.getValue().stream().anyMatch(value -> value.isNaN())) {
        throw new InputException(
            field + "." + list.getKey(),
            "'" + list.getKey() + "' needs a list of numbers",
            "Write them as in: [0.01, 0.02]");
      }
      worlds =
          product(
              field,
              worlds,
              list.getValue().stream()
                  .map(
                      value ->
                          new World(Map.of(list.getKey(), value), 1.0 / list.getValue().size()))
                  .toList());
    }
    return worlds;
  }

  private static List<World> certain() {
    return List.of(new World(Map.of(), 1));
  }

  private static List<World> rows(List<Map<String, Double>> rows) {
    List<World> worlds = new ArrayList<>();
    for (Map<String, Double> row : rows) {
      Map<String, Double> values = new TreeMap<>(row);
      double weight =
          Objects.requireNonNullElse(values.remove(Uncertainty.WEIGHT), 1.0 / rows.size());
      if (!row.keySet().equals(rows.get(0).keySet()) || !(weight > 0)) {
        throw new InputException(
            "uncertain.rows",
            "row "
                + (worlds.size() + 1)
                + (weight > 0 ? " has other keys than row 1" : " has a weight that is not above 0"),
            "Give every row the same parameters, and a positive weight to all or none.");
      }
      worlds.add(new World(values, weight));
    }
    double total = worlds.stream().mapToDouble(World::weight).reduce(0, Double::sum);
    if (!rows.isEmpty() && !(Math.abs(total - 1) <= WEIGHT_TOLERANCE)) {
      throw new InputException(
          "uncertain.rows",
          "the weights add up to " + Numbers.rounded(total, 9),
          "Make them add up to 1, or leave them all out for equal weights.");
    }
    return rows.isEmpty()
        ? certain()
        : worlds.stream().map(world -> new World(world.values(), world.weight() / total)).toList();
  }

  /** Sobol points, moved to the middles of their cells so that none is 0. */
  private static List<World> draws(Uncertainty uncertainty) {
    Map<String, DoubleUnaryOperator> quantiles = new TreeMap<>();
    uncertainty
        .distributions()
        .forEach(
            (name, text) ->
                quantiles.put(name, Distributions.quantiles("uncertain." + name, text)));
    int count = uncertainty.draws();
    if (quantiles.isEmpty() && count == 0) {
      return certain();
    }
    if (count > MOST || quantiles.size() > MOST_DISTRIBUTIONS) {
      throw new InputException(
          "uncertain.draws",
          count > MOST
              ? "there are more draws than the limit of " + Numbers.count(MOST)
              : "there are more distributions than the limit of "
                  + Numbers.count(MOST_DISTRIBUTIONS),
          "Give fewer.");
    }
    if (quantiles.isEmpty() || count < 1) {
      throw new InputException(
          "uncertain.draws",
          "distributions and a count of draws go together",
          "Give both, as in 'sensitivity: normal(3, 0.5)' and 'draws: 128', with at most "
              + Numbers.count(MOST)
              + " draws.");
    }
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(quantiles.size());
    double halfCell = 0.5 / Integer.highestOneBit(2 * count - 1);
    List<World> worlds = new ArrayList<>();
    while (worlds.size() < count) {
      double[] shares = sobol.nextVector();
      Map<String, Double> values = new LinkedHashMap<>();
      quantiles.forEach(
          (name, quantile) ->
              values.put(name, quantile.applyAsDouble(shares[values.size()] + halfCell)));
      worlds.add(new World(values, 1.0 / count));
    }
    return worlds;
  }

  private static List<World> product(String field, List<World> first, List<World> second) {
    if ((long) first.size() * second.size() > MOST) {
      throw new InputException(
          field,
          "there are more combinations than the limit of " + Numbers.count(MOST),
          "Give fewer values.");
    }
    return first.stream().flatMap(one -> second.stream().map(one::with)).toList();
  }

  private World with(World other) {
    Map<String, Double> both = new LinkedHashMap<>(values);
    other.values.forEach(
        (name, value) -> {
          if (both.put(name, value) != null) {
            throw new InputException(
                "uncertain." + name,
                "'" + name + "' is made uncertain twice",
                "Keep one of the two.");
          }
        });
    return new World(both, weight * other.weight);
  }
}
