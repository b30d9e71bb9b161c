package dev.turnpike.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** A random dynamic model, with its lines in random order, and a plain simulation of it. */
public final class RandomModel {
  static final int PERIODS = 4;
  static final int DIMENSION = 1 + PERIODS;

  public final String text;
  private final RandomExpression flow;
  private final RandomExpression nextX;
  private final RandomExpression nextY;
  private final RandomExpression nextTrend;
  private final RandomExpression payoff;

  public RandomModel(Random random) {
    List<String> all = List.of("a", "u", "x", "y", "trend", "t", "p", "flow");
    flow = RandomExpression.of(random, all.subList(0, 7), 3).call("atan", StrictMath::atan);
    nextX = RandomExpression.of(random, all, 2).call("sin", StrictMath::sin);
    nextY = RandomExpression.of(random, List.of("x", "u", "flow", "t"), random.nextInt(2));
    nextTrend =
        RandomExpression.of(random, List.of("trend", "t", "p"), 2).call("cos", StrictMath::cos);
    payoff = RandomExpression.of(random, all, 3);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "periods " + PERIODS,
                "param p = 0.7",
                "variable a in [-2, 2]\ncontrol u in [-2, 2]",
                "state x = 0.3 * a",
                "state y = 1",
                "state trend = 0.2",
                "flow = " + flow.text(),
                "next x = " + nextX.text(),
                "next y = " + nextY.text(),
                "next trend = " + nextTrend.text(),
                "payoff = " + payoff.text(),
                "minimize sum(payoff) + a * final(y) - peak(flow) / 2",
                "require payoff <= 1"));
    Collections.shuffle(lines, random);
    text = String.join("\n", lines);
  }

  /** The objective, then the excess over the constraint in each period. */
  double[] simulate(double[] point) {
    Map<String, Double> scope =
        new HashMap<>(Map.of("p", 0.7, "a", point[0], "x", 0.3 * point[0], "y", 1.0, "trend", 0.2));
    double[] outcome = new double[1 + PERIODS];
    double peak = Double.NEGATIVE_INFINITY;
    for (int t = 0; t < PERIODS; t++) {
      scope.put("t", (double) t);
      scope.put("u", point[1 + t]);
      scope.put("flow", flow.at(scope));
      peak = Math.max(peak, scope.get("flow"));
      outcome[0] +=
          payoff.at(scope) + (t == PERIODS - 1 ? point[0] * scope.get("y") - peak / 2 : 0);
      outcome[1 + t] = payoff.at(scope) - 1;
      scope.putAll(
          Map.of("x", nextX.at(scope), "y", nextY.at(scope), "trend", nextTrend.at(scope)));
    }
    return outcome;
  }

  static double[][] points(Random random, int count) {
    return Stream.generate(() -> random.doubles(DIMENSION, -2, 2).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }
}
