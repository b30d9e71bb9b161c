package dev.turnpike.bench.generated;

import static dev.turnpike.bench.generated.Draws.sum;
import static dev.turnpike.bench.generated.Draws.text;

import java.util.List;
import java.util.stream.IntStream;

/** Models in whole numbers, solved by dynamic programming or by trying them all. */
final class IntegerModels {
  private IntegerModels() {}

  static KnownModel knapsack(Draws draws) {
    int n = draws.whole(10, 25);
    int copies = draws.whole(1, 3);
    int[] weights = IntStream.generate(() -> draws.whole(5, 60)).limit(n).toArray();
    double[] values =
        IntStream.of(weights).mapToDouble(weight -> weight + draws.real(-4, 20)).toArray();
    int capacity = IntStream.of(weights).sum() * copies / draws.whole(2, 4);
    double[] most = new double[capacity + 1];
    for (int item = 0; item < n * copies; item++) {
      for (int room = capacity; room >= weights[item % n]; room--) {
        most[room] = Math.max(most[room], most[room - weights[item % n]] + values[item % n]);
      }
    }
    double unit = draws.powerOfTen(-9, 3);
    List<String> lines =
        List.of(
            "integer s[i] in [0, " + copies + "] for i in 0.." + (n - 1),
            "require " + sum(n, i -> weights[i] + " * s[" + i + "]") + " <= " + capacity,
            "minimize -" + unit + " * " + sum(n, i -> text(values[i]) + " * s[" + i + "]"));
    return new KnownModel(String.join("\n", lines), -unit * most[capacity], unit, true);
  }

  /** Plants with a fixed cost and a quadratic one share a demand, at equal marginal costs. */
  static KnownModel plants(Draws draws) {
    int n = draws.whole(4, 10);
    double[] fixed = draws.reals(n, 5, 60);
    double[] slopes = draws.reals(n, 0.1, 2);
    double demand = draws.real(10, 40);
    double least = Double.POSITIVE_INFINITY;
    for (int open = 1; open < 1 << n; open++) {
      double cost = 0;
      double supply = 0;
      for (int i = 0; i < n; i++) {
        cost += (open >> i & 1) * fixed[i];
        supply += (open >> i & 1) / slopes[i];
      }
      least = Math.min(least, cost + demand * demand / supply);
    }
    String last = " for i in 0.." + (n - 1);
    return KnownModel.exact(
        List.of(
            "integer open[i] in [0, 1]" + last,
            "variable q[i] in [0, 1000]" + last,
            "require q[i] <= " + draws.powerOfTen(2, 5) + " * open[i]" + last,
            "require sum(q[i]" + last + ") == " + demand,
            "minimize "
                + sum(
                    n, i -> fixed[i] + " * open[" + i + "] + " + slopes[i] + " * q[" + i + "]^2")),
        least);
  }

  /** A random formula of one integer and one real. */
  static KnownModel mixed(Draws draws) {
    Formula cost =
        Formula.draw(draws, draws.whole(1, 3))
            .with(Formula.draw(draws, 0), "# + @^2", (u, v) -> u + v * v);
    double least =
        BruteForce.least((x, y) -> cost.value().applyAsDouble(Math.rint(4 * x) / 4, y), 5);
    return new KnownModel(
        "integer n in [-20, 20]\nz0 = n / 4\nvariable z1 in [-5, 5]\nminimize " + cost.text(),
        least,
        1,
        false);
  }
}
