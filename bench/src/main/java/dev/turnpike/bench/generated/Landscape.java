package dev.turnpike.bench.generated;

import static dev.turnpike.bench.generated.Draws.linear;
import static dev.turnpike.bench.generated.Draws.sum;
import static dev.turnpike.bench.generated.Draws.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A static problem in z0, z1 and so on, between -5 and 5, before its decisions are declared. One
 * whose optimum is exact keeps it in any wider box.
 */
record Landscape(
    int dimension, List<String> constraints, String cost, double optimum, boolean exact) {
  private static final double BOUND = 5;

  /** A bowl, tilted so that some of its limits bind at a chosen point with chosen multipliers. */
  static Landscape convex(Draws draws) {
    int n = draws.whole(2, 8);
    double[] at = draws.reals(n, -4, 4);
    double[] tilt = new double[n];
    List<String> limits = new ArrayList<>();
    for (int k = draws.whole(0, n); k > 0; k--) {
      double[] normal = draws.reals(n, -1, 1);
      double multiplier = draws.coin() ? draws.real(0.1, 3) : 0;
      String curve = draws.coin() ? " + 0.1 * " + linear(draws.reals(n, -1, 1), at) + "^2" : "";
      limits.add(
          "require "
              + linear(normal, at)
              + curve
              + " <= "
              + (multiplier > 0 ? 0 : draws.real(0.1, 2)));
      Arrays.setAll(tilt, i -> tilt[i] - multiplier * normal[i]);
    }
    List<String> bowls =
        List.of("#^2", "(exp(# / 2) - 1 - # / 2)", "(sqrt(1 + #^2) - 1)", "(#^4 + #^2)");
    String bowl =
        sum(
            n + 1,
            k -> bowls.get(draws.whole(0, 3)).replace("#", linear(draws.reals(n, -1, 1), at)));
    double floor = draws.real(-10, 10);
    return new Landscape(
        n, limits, bowl + " + " + linear(tilt, at) + " + " + text(floor), floor, true);
  }

  /** Ripples on a bowl, or the lowest of several bowls. */
  static Landscape wells(Draws draws) {
    int n = draws.whole(2, 5);
    double[] at = draws.reals(n, -4, 4);
    double floor = draws.real(-10, 10);
    if (draws.coin()) {
      String ripple = "#^2 + " + draws.real(1, 6) + " * (1 - cos(" + draws.real(2, 6) + " * #))";
      String ripples = sum(n + 1, k -> ripple.replace("#", linear(draws.reals(n, -1, 1), at)));
      return new Landscape(n, List.of(), ripples + " + " + text(floor), floor, true);
    }
    String cost = bowl(draws, at, floor);
    for (int k = draws.whole(2, 8); k > 0; k--) {
      cost =
          "min("
              + cost
              + ", "
              + bowl(draws, draws.reals(n, -4, 4), floor + draws.real(0.01, 2))
              + ")";
    }
    return new Landscape(n, List.of(), cost, floor, true);
  }

  private static String bowl(Draws draws, double[] at, double floor) {
    return sum(at.length, i -> draws.real(0.2, 3) + " * (z" + i + " - " + text(at[i]) + ")^2")
        + " + "
        + text(floor);
  }

  /** Kinks and jumps that all vanish at one point. */
  static Landscape kinked(Draws draws) {
    int n = draws.whole(2, 6);
    double[] at = draws.reals(n, -4, 4);
    List<String> kinks =
        List.of(
            "abs(#)",
            "max(#, -0.3 * #)",
            "if(# > 0, 2 * #, #^2)",
            "min(abs(#), 1 + 0.1 * abs(#))",
            "if(abs(#) < 1, #^2, 2 * abs(#) - 1)",
            "if(# > 0.5, 3 + #, abs(#))");
    int kinds = draws.coin() ? 2 : kinks.size();
    double floor = draws.real(-10, 10);
    String cost =
        sum(
            n + 2,
            k ->
                kinks
                    .get(draws.whole(0, kinds - 1))
                    .replace("#", linear(draws.reals(n, -1, 1), at)));
    return new Landscape(n, List.of(), cost + " + " + text(floor), floor, true);
  }

  /** Random formulas, which may or may not be convex, for the cost and for a limit. */
  static Landscape formula(Draws draws) {
    Formula cost =
        Formula.draw(draws, draws.whole(1, 3)).with(Formula.draw(draws, 1), "# + @", Double::sum);
    Formula limit = Formula.draw(draws, draws.whole(1, 2));
    double most =
        draws.coin()
            ? Double.POSITIVE_INFINITY
            : limit.value().applyAsDouble(draws.real(-4, 4), draws.real(-4, 4)) + 0.1;
    double least =
        BruteForce.least(
            (x, y) ->
                limit.value().applyAsDouble(x, y) <= most
                    ? cost.value().applyAsDouble(x, y)
                    : Double.NaN,
            BOUND);
    return new Landscape(
        2,
        Double.isFinite(most)
            ? List.of("require " + limit.text() + " <= " + text(most))
            : List.of(),
        cost.text(),
        least,
        false);
  }

  KnownModel plain() {
    return declared(i -> "variable z" + i + " in [" + -BOUND + ", " + BOUND + "]", 1);
  }

  /** Each decision, and the objective, in units of its own. */
  KnownModel scaled(Draws draws) {
    return declared(
        i -> {
          double unit = draws.powerOfTen(-6, 6);
          return "variable x"
              + i
              + " in ["
              + -BOUND * unit
              + ", "
              + BOUND * unit
              + "]\nz"
              + i
              + " = x"
              + i
              + " / "
              + unit;
        },
        draws.powerOfTen(-9, 9));
  }

  KnownModel wide(Draws draws) {
    double bound = draws.powerOfTen(3, 9);
    return declared(
        i -> "variable z" + i + " in [" + (draws.coin() ? -bound / 2 : -BOUND) + ", " + bound + "]",
        1);
  }

  private KnownModel declared(IntFunction<String> declaration, double unit) {
    List<String> lines =
        new ArrayList<>(IntStream.range(0, dimension).mapToObj(declaration).toList());
    lines.addAll(constraints);
    lines.add("minimize " + unit + " * (" + cost + ")");
    return new KnownModel(String.join("\n", lines), unit * optimum, unit, exact);
  }
}
