package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.ModelSource;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobalMethodsTest {
  private static final String RASTRIGIN =
      "variable x[i] in [-4, 6] for i in 1..5\nminimize sum(x[i]^2 + 10 - 10 * cos(2 * pi * x[i]) for i in 1..5)";

  @Test
  void directReproducesThePublishedCounts() {
    for (DixonSzego function : DixonSzego.ALL) {
      assertThat(function.solve("direct").evaluations())
          .as(function.name())
          .isEqualTo(function.direct());
    }
  }

  @Test
  void mcsSolvesAllNineWithinTwiceThePublishedTotal() {
    List<Result> results = DixonSzego.ALL.stream().map(function -> function.solve("mcs")).toList();
    assertThat(results).allMatch(result -> result.stop().equals("target"));
    assertThat(results.stream().mapToLong(Result::evaluations).sum())
        .isLessThanOrEqualTo(2L * DixonSzego.ALL.stream().mapToInt(DixonSzego::mcs).sum());
  }

  /** Gomez's third problem, whose feasible set is in many pieces, with an integer beside it. */
  @Test
  void directAloneHandlesConstraintsAndIntegers() {
    Result result =
        Solver.solve(
            job(
                    "variable x in [-1, 1]",
                    "variable y in [-1, 1]",
                    "integer n in [0, 20]",
                    "minimize (4 - 2.1 * x^2 + x^4 / 3) * x^2 + x * y + (4 * y^2 - 4) * y^2 + (n - 13)^2 / 50",
                    "require 2 * sin(2 * pi * y)^2 <= sin(4 * pi * x)")
                .method("direct")
                .option("polish", "false")
                .build());
    assertThat(result.objective()).isCloseTo(-0.9711, within(1e-3));
    assertThat(Problems.value(result, "n")).isEqualTo(13);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cmaes", "annealing", "auto"})
  @Slow
  void restartsFindTheBottomOfRastrigin(String method) {
    assertThat(Solver.solve(job(RASTRIGIN).method(method).build()).objective()).isLessThan(1e-8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void cmaesLearnsAnEllipsoidInAFewThousandEvaluationsHoweverItIsTurned(double turned) {
    Result result =
        Solver.solve(
            job(
                    "variable x[i] in [-1000, 1000] guess 3 for i in 1..10",
                    "mirror = " + turned + " * sum(x[j] for j in 1..10) / 5",
                    "minimize sum(10^(6 * (i - 1) / 9) * (x[i] - mirror)^2 for i in 1..10)")
                .method("cmaes")
                .option("sigma", "0.001")
                .target(1e-10)
                .build());
    assertThat(result.stop()).isEqualTo("target");
    assertThat(result.evaluations()).isLessThan(10_000);
  }

  @Test
  void annealingNamesFlatAndPressedVariablesAndWidensItsRegion() {
    Result result =
        Solver.solve(
            job(
                    "variable a in [0, 1]",
                    "variable b in [0, 1]",
                    "variable c in [-100, 100] guess 0",
                    "minimize -a + 0 * b + (c - 20)^2")
                .method("annealing")
                .option("region", "0.1")
                .build());
    assertThat(result.details())
        .containsEntry("flat", List.of("b"))
        .containsEntry("pressed", List.of("a"));
    assertThat(
            ((List<?>) result.details().get("rounds"))
                .stream().map(round -> ((Map<?, ?>) round).get("pressed").toString()))
        .containsExactly("[a, c]", "[a]", "[a]", "[a]");
  }

  @Slow
  @Test
  void annealingCoolsMoreSlowlyWhileItsChainsDisagree() {
    Result result =
        Solver.solve(
            job(RASTRIGIN)
                .method("annealing")
                .option("temperature", "0.05")
                .option("step", "0.01")
                .build());
    assertThat(
            ((List<?>) result.details().get("rounds"))
                .stream().map(round -> (Double) ((Map<?, ?>) round).get("cooling")))
        .containsExactly(0.5, 0.7, 0.85, 0.92);
    assertThat(result.warnings()).singleElement().asString().contains("of 4 chains");
  }

  @Test
  void aComparisonSummarizesTheRunsThatEachJobGivesAlone() {
    Job.Builder judge = Job.of(ModelSource.builtIn("judge"));
    List<Double> alone =
        LongStream.rangeClosed(1, 20)
            .mapToObj(
                seed ->
                    Solver.solve(judge.method("local").option("start", "random").seed(seed).build())
                        .objective())
            .toList();
    Result result =
        Solver.solve(
            judge.seed(1).compare(new Comparison(List.of("de", "local"), 20, 1e-6)).build());
    List<?> methods = (List<?>) ((Map<?, ?>) result.details().get("comparison")).get("methods");
    Map<?, ?> local = (Map<?, ?>) methods.get(1);
    assertThat(
            ((List<?>) local.get("runs"))
                .stream().map(run -> (Double) ((Map<?, ?>) run).get("objective")))
        .isEqualTo(alone);
    assertThat((Double) local.get("success_rate"))
        .isEqualTo((double) alone.stream().filter(value -> value < 17).count() / 20)
        .isStrictlyBetween(0.0, 1.0);
    assertThat((Double) local.get("spread")).isCloseTo(20.4823370005 - 16.0817301330, within(1e-8));
  }
}
