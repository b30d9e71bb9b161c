package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.job;
import static dev.turnpike.solver.Problems.sum;
import static dev.turnpike.solver.Problems.variables;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The default method on standard problems with known optima, and on kinds of model. */
class AutoTest {
  static Stream<Arguments> problems() {
    return Stream.of(
        Arguments.of(
            "Rastrigin",
            0,
            job(
                variables(10, -5.12, 6),
                "minimize " + sum(10, "10 + x#^2 - 10 * cos(2 * pi * x#)"))),
        Arguments.of(
            "Schwefel",
            -4189.828872724338,
            job(variables(10, -500, 500), "minimize -" + sum(10, "x# * sin(sqrt(abs(x#)))"))),
        Arguments.of(
            "Easom",
            -1,
            job(
                variables(2, -100, 100),
                "minimize -cos(x1) * cos(x2) * exp(-" + sum(2, "(x# - pi)^2") + ")")),
        Arguments.of(
            "steps", 0, job(variables(6, -50, 50), "minimize " + sum(6, "floor(x# + 0.5)^2"))),
        Arguments.of("kinks", 0, job(variables(4, -5, 5), "minimize " + sum(4, "abs(x# - 0.#)"))),
        Arguments.of(
            "a vast box",
            0,
            job(variables(2, -1e20, 1e21), "minimize (x1 + x2 - 3)^2 + (x2 - 1)^2 + (x1 - 2)^4")),
        Arguments.of(
            "Hock and Schittkowski 71",
            17.0140173,
            job(
                variables(4, 1, 5),
                "minimize x1 * x4 * (x1 + x2 + x3) + x3",
                "require x1 * x2 * x3 * x4 >= 25",
                "require " + sum(4, "x#^2") + " == 40")),
        Arguments.of(
            "a sliver of feasible points",
            -6961.81387558,
            job(
                "variable x in [13, 100]",
                "variable y in [0, 100]",
                "minimize (x - 10)^3 + (y - 20)^3",
                "require (x - 5)^2 + (y - 5)^2 >= 100",
                "require (x - 6)^2 + (y - 5)^2 <= 82.81")),
        Arguments.of(
            "a pressure vessel, with integers",
            6059.714335,
            job(
                "integer a in [1, 99]",
                "integer b in [1, 99]",
                "variable R in [10, 200]",
                "variable L in [10, 200]",
                "x = a / 16",
                "y = b / 16",
                "minimize 0.6224 * x * R * L + 1.7781 * y * R^2 + 3.1661 * x^2 * L + 19.84 * x^2 * R",
                "require x >= 0.0193 * R",
                "require y >= 0.00954 * R",
                "require pi * R^2 * L + 4 / 3 * pi * R^3 >= 1296000")),
        Arguments.of(
            "a cake, with an infinite slope at 0",
            Math.sqrt(50),
            job(
                "periods 50",
                "control c in [0, 1]",
                "state W = 1 in [0, 1]",
                "next W = W - c",
                "maximize sum(sqrt(c))",
                "require final(W - c) >= 0")),
        // Reaching 3 by period k costs 9 / k and gains 0.2 (20 - k), which is best at k = 7.
        Arguments.of(
            "an event worth bringing on",
            2.6 - 9.0 / 7,
            job(
                "periods 20",
                "control r in [0, 0.6]",
                "state H = 0",
                "next H = H + r",
                "event invented when H > 3",
                "maximize sum(0.2 * invented - r^2)")),
        Arguments.of(
            "an event that starts on its threshold",
            10,
            job(
                "periods 10",
                "control r in [-1, 1]",
                "state H = 0",
                "next H = H + r",
                "event spoilt when H > 0",
                "maximize sum(1 - (r + 0.5)^2 - spoilt)")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("problems")
  void findsTheOptimum(String name, double optimum, Job.Builder job) {
    for (long seed = 1; seed <= 2; seed++) {
      Result result = Solver.solve(job.seed(seed).build());
      assertThat(result.status()).as(name).isEqualTo(Status.SUCCEEDED);
      assertThat(result.objective()).as(name).isCloseTo(optimum, within(1e-6));
    }
  }

  @Test
  void aLinearConstraintIsMetExactly() {
    assertThat(
            Solver.solve(job("variable x in [-10, 10]", "minimize x", "require x >= 5").build())
                .objective())
        .isEqualTo(5);
  }

  @Test
  void aSearchFindsItsWayOutOfARegionWhereAllPointsFail() {
    Job job =
        job(
                "periods 40",
                "control c in [0.01, 1]",
                "state k = 1",
                "next k = k + 0.3 * k^0.3 - c",
                "maximize sum(0.9^t * ln(c) + 0.01 * ln(k))")
            .method("de")
            .build();
    Result result = Solver.solve(job);
    assertThat(result.progress().get(0).evaluations())
        .as("the first point that did not fail")
        .isGreaterThan(100);
    assertThat(result.objective())
        .isCloseTo(Solver.solve(job.toBuilder().method("auto").build()).objective(), within(1e-6));
  }

  @Test
  void aDecisionWithNoEffectIsPointedOut() {
    assertThat(Solver.solve(job(variables(2, 0, 1), "minimize x1").build()).warnings())
        .singleElement()
        .asString()
        .contains("'x2'");
  }

  @Test
  void aTargetThatTheQuickestRunReachesSparesTheOthers() {
    Job job = Job.of(Problems.DICE).target(26403.98).build();
    Result result = Solver.solve(job);
    assertThat(result.stop()).isEqualTo("target");
    assertThat(result.evaluations()).isLessThan(200);
    assertThat(Problems.bits(Problems.solveWithRestores(job))).isEqualTo(Problems.bits(result));
  }

  @Test
  void aTargetThatIsNeverReachedChangesNothingButIsMentioned() {
    Result result = Solver.solve(Job.of(Problems.DICE).target(3e4).build());
    assertThat(result.warnings()).containsExactly("The target of 30000 was not reached.");
    assertThat(Problems.bits(result))
        .isEqualTo(Problems.bits(Solver.solve(Job.of(Problems.DICE).build())));
  }
}
