package dev.turnpike.bench.generated;

import static dev.turnpike.bench.generated.Draws.text;

import java.util.List;
import java.util.stream.IntStream;

/** Small models of the kinds that economists write, with closed forms. */
final class EconomicModels {
  private EconomicModels() {}

  /** A regulator of growing deviations, solved by Riccati's recursion. */
  static KnownModel unstable(Draws draws) {
    int periods = draws.whole(10, 60);
    double a = draws.real(1.05, 1.6);
    double b = draws.real(0.5, 2);
    double r = draws.real(0.1, 3);
    double start = draws.real(0.2, 2);
    double p = 0;
    for (int t = 0; t < periods; t++) {
      p = 1 + a * a * p * r / (r + b * b * p);
    }
    // The same cost, in a form whose convexity does not show.
    String square = draws.coin() ? "x^2" : "(x + 1) * (x - 1) + 1";
    return KnownModel.exact(
        List.of(
            "periods " + periods,
            "state x = " + start,
            "control u in [-20, 20]",
            "next x = " + a + " * x + " + b + " * u",
            "minimize sum(" + square + " + " + r + " * u^2)"),
        p * start * start);
  }

  /** Wealth earns interest, and is all eaten by the end. */
  static KnownModel cake(Draws draws) {
    int periods = draws.whole(5, 60);
    double patience = draws.real(0.9, 0.99);
    double interest = draws.real(1, 1.08);
    double wealth = draws.real(1, 9) * draws.powerOfTen(0, 6);
    double first = wealth * (1 - patience) / (1 - Math.pow(patience, periods));
    double utility =
        IntStream.range(0, periods)
            .mapToDouble(
                t -> Math.pow(patience, t) * Math.log(first * Math.pow(patience * interest, t)))
            .sum();
    return KnownModel.exact(
        List.of(
            "periods " + periods,
            "state w = " + wealth + " in [0, inf]",
            "control c in [1e-9, " + 100 * wealth + "]",
            "next w = " + interest + " * (w - c)",
            "minimize -sum(" + patience + "^t * ln(c))"),
        -utility);
  }

  /** A monopolist's prices, in a box of which nearly all is flat. */
  static KnownModel prices(Draws draws) {
    int n = draws.whole(1, 3);
    double[] costs = draws.reals(n, 0.5, 4);
    double[] decays = draws.reals(n, 0.05, 1);
    return KnownModel.exact(
        List.of(
            "variable p[i] in [0, " + draws.powerOfTen(3, 9) + "] for i in 0.." + (n - 1),
            "minimize -100 * "
                + Draws.sum(
                    n,
                    i ->
                        "(p["
                            + i
                            + "] - "
                            + costs[i]
                            + ") * exp(-"
                            + decays[i]
                            + " * p["
                            + i
                            + "])")),
        IntStream.range(0, n)
            .mapToDouble(i -> -100 / decays[i] * Math.exp(-1 - decays[i] * costs[i]))
            .sum());
  }

  /** A curve that fits its data exactly, with generous bounds. */
  static KnownModel fit(Draws draws) {
    String curve =
        List.of("A / (1 + exp(-B * (t - C)))", "A * exp(-B * t) + C", "A * t / (C + t) + B * t")
            .get(draws.whole(0, 2));
    double height = draws.real(1, 9) * draws.powerOfTen(0, 3);
    String data =
        curve
            .replace("A", text(height))
            .replace("B", text(draws.real(0.1, 0.8)))
            .replace("C", text(draws.real(5, 20)));
    String bounds = " in [0, " + draws.powerOfTen(4, 7) + "]";
    return KnownModel.exact(
        List.of(
            "periods 30",
            "variable A" + bounds,
            "variable B" + bounds,
            "variable C" + bounds,
            "minimize sum((" + data + " - (" + curve + "))^2)"),
        0);
  }
}
