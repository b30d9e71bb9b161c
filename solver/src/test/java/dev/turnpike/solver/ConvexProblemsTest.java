package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random convex problems whose optimum is known by construction. */
class ConvexProblemsTest {
  private static final int PROBLEMS = 150;

  /** The optimum and its multipliers come first, and the objective's slopes are fitted to them. */
  @Test
  void staticProblemsWithBoundsEqualitiesAndCurvedLimits() {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Random random = new Random(seed);
      int n = 2 + random.nextInt(12);
      double[] optimum = random.doubles(n, -3, 3).toArray();
      double[] slopes = new double[n];
      List<String> lines = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        boolean bound = random.nextInt(4) == 0;
        double lower = bound ? optimum[i] : optimum[i] - random.nextDouble(0.1, 5);
        lines.add("variable x" + i + " in [" + lower + ", " + (optimum[i] + 5) + "]");
        lines.add("d" + i + " = x" + i + " - (" + optimum[i] + ")");
        slopes[i] = bound ? random.nextDouble(0, 2) : 0;
      }
      for (int rows = random.nextInt(n); rows > 0; rows--) {
        double[] normal = random.doubles(n, -1, 1).toArray();
        String curved = linear(normal) + " + 0.1 * d" + random.nextInt(n) + "^2";
        int kind = random.nextInt(3);
        lines.add(
            "require "
                + List.of(linear(normal) + " == 0", curved + " <= 0", curved + " <= 1").get(kind));
        double multiplier = kind == 2 ? 0 : random.nextDouble(kind == 0 ? -2 : 0, 2);
        IntStream.range(0, n).forEach(i -> slopes[i] -= multiplier * normal[i]);
      }
      String bowl =
          IntStream.range(0, n)
              .mapToObj(i -> random.nextDouble(0.1, 3) + " * (exp(d" + i + ") - 1 - d" + i + ")")
              .collect(Collectors.joining(" + "));
      double scale = Math.pow(10, random.nextInt(-4, 5));
      lines.add("minimize " + scale + " * (1 + " + linear(slopes) + " + " + bowl + ")");

      String text = String.join("\n", lines);
      Result result = Solver.solve(Problems.job(text).method("local").build());
      assertThat(result.stop()).as("seed %d:%n%s", seed, text).isEqualTo("converged");
      assertThat(result.objective() / scale)
          .as("seed %d:%n%s", seed, text)
          .isCloseTo(1, within(1e-8));
      for (int i = 0; i < n; i++) {
        assertThat(Problems.value(result, "x" + i)).as(text).isCloseTo(optimum[i], within(1e-6));
      }
    }
  }

  /** Stable or not, against the backward recursion for the value function. */
  @Test
  void discountedRegulators() {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Random random = new Random(seed);
      int periods = 2 + random.nextInt(60);
      double a = random.nextDouble(-1.6, 1.6);
      double b = random.nextDouble(0.3, 2);
      double r = random.nextDouble(0.01, 10);
      double beta = random.nextDouble(0.9, 1);
      double value = 0;
      for (int t = 0; t < periods; t++) {
        value = 1 + beta * value * a * a * r / (r + beta * value * b * b);
      }
      Job.Builder job =
          Problems.job(
              "periods " + periods,
              "state x = 1",
              "control u in [-20, 30]",
              "next x = " + a + " * x + " + b + " * u",
              "minimize sum(" + beta + "^t * (x^2 + " + r + " * u^2))");
      assertThat(Solver.solve(job.method("local").build()).objective())
          .as("seed %d", seed)
          .isCloseTo(value, within(1e-9 * value));
    }
  }

  private static String linear(double[] coefficients) {
    return IntStream.range(0, coefficients.length)
        .mapToObj(i -> "(" + coefficients[i] + ") * d" + i)
        .collect(Collectors.joining(" + "));
  }
}
