package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.finding;
import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.findings.Front;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pareto fronts, against their closed forms and hypervolumes. */
class FrontsTest {
  private static Result solve(Job.Builder job) {
    return Solver.solve(job.build());
  }

  private static List<double[]> points(Result result) {
    assertThat(result.status()).as(result.message()).isEqualTo(Status.SUCCEEDED);
    return finding(result, Front.class).front().stream().map(Front.Member::objectives).toList();
  }

  /** What minimized points dominate up to a corner, by slices along the last objective. */
  private static double hypervolume(List<double[]> points, double... corner) {
    int last = corner.length - 1;
    List<double[]> sorted =
        points.stream()
            .filter(point -> point[last] < corner[last])
            .sorted(Comparator.comparingDouble(point -> point[last]))
            .toList();
    double volume = 0;
    for (int i = 0; i < sorted.size(); i++) {
      double depth =
          (i + 1 < sorted.size() ? sorted.get(i + 1)[last] : corner[last]) - sorted.get(i)[last];
      volume +=
          depth
              * (last == 0
                  ? 1
                  : hypervolume(sorted.subList(0, i + 1), Arrays.copyOf(corner, last)));
    }
    return volume;
  }

  private static void assertOn(List<double[]> points, DoubleUnaryOperator front) {
    for (int i = 0; i < points.size(); i++) {
      assertThat(points.get(i)[1]).isCloseTo(front.applyAsDouble(points.get(i)[0]), within(1e-6));
      assertThat(
              i == 0
                  || (points.get(i)[0] > points.get(i - 1)[0]
                      && points.get(i)[1] < points.get(i - 1)[1]))
          .isTrue();
    }
  }

  @Test
  void zdt1IsProved() {
    Result result = solve(Job.of(Problems.file("zdt1")));
    assertOn(points(result), f -> 1 - Math.sqrt(f));
    assertThat(points(result)).hasSize(100);
    assertThat(hypervolume(points(result), 1.1, 1.1)).isBetween(0.871, 0.876667);
    assertThat(Problems.evidence(result)).isEqualTo("convex");
  }

  @Test
  void zdt3HasFivePieces() {
    List<double[]> points = points(solve(Job.of(Problems.file("zdt3"))));
    DoubleUnaryOperator curve = f -> 1 - Math.sqrt(f) - f * Math.sin(10 * Math.PI * f);
    assertOn(
        points,
        f ->
            IntStream.rangeClosed(1, 2000)
                .mapToDouble(k -> curve.applyAsDouble(f * k / 2000))
                .min()
                .orElseThrow());
    assertThat(hypervolume(points, 1.1, 1.1)).isBetween(1.328, 1.331763);
  }

  @ParameterizedTest
  @CsvSource({"zdt1, 0.868, 0.876667", "zdt3, 1.325, 1.331763", "dtlz2, 0.69, 0.807401"})
  void nsga2ReachesItsHypervolume(String model, double required, double exact) {
    double best = 0;
    for (int seed = 1; seed <= 3; seed++) {
      List<double[]> points =
          points(
              solve(Job.of(Problems.file(model)).method("nsga2").evaluations(25_000).seed(seed)));
      best =
          Math.max(
              best, hypervolume(points, DoubleStream.of(points.get(0)).map(any -> 1.1).toArray()));
    }
    assertThat(best).isBetween(required, exact);
  }

  @Test
  void welfareAgainstWarming() {
    Result result =
        solve(Job.of(Problems.example("dice/2016r-front.model")).option("points", "30"));
    List<double[]> points = points(result);
    assertThat(result.warnings()).isEmpty();
    assertThat(points).hasSize(30);
    assertThat(points.get(0)).containsExactly(new double[] {4517.314681, 4.076126}, within(1e-6));
    assertThat(points.get(29)).containsExactly(new double[] {4385.531406, 2.322227}, within(1e-6));
    assertThat(
            hypervolume(
                points.stream().map(point -> new double[] {-point[0], point[1]}).toList(),
                -4380,
                4.2))
        .isBetween(206.5, 211.2716);
    for (double[] point :
        List.of(
            points.get(8),
            points.get(21),
            new double[] {4495.297893, 3},
            new double[] {4439.616101, 2.5})) {
      assertThat(
              solve(
                      Job.of(ModelSource.builtIn("dice-2016r"))
                          .method("local")
                          .set("max_temperature", point[1]))
                  .objective())
          .isCloseTo(point[0], within(1e-5));
    }
    assertThat(finding(result, Front.class).frontPaths().orElseThrow().get(29).get("T"))
        .hasSize(100);
  }

  @Test
  void aConcaveFrontInMixedSigns() {
    List<double[]> points =
        points(
            solve(
                job(
                        "variable x in [0, 1]",
                        "variable y in [0, 1]",
                        "minimize x",
                        "maximize x^2 - y")
                    .option("points", "9")));
    assertOn(
        points.stream().map(point -> new double[] {point[0], -point[1]}).toList(), x -> -x * x);
    assertThat(points).hasSize(9);
  }

  /**
   * Descents from either end stay in the valley at y = -1, and miss the better one in the middle.
   */
  @Test
  void aBetterValleyBetweenTheEndsIsFound() {
    Result result =
        solve(
            job(
                    "variable x in [0, 1]",
                    "variable y in [-2, 2]",
                    "minimize x",
                    "minimize 1 - x + 5 * (y^2 - 1)^2 + (0.1 - 0.6 * x * (1 - x)) * sin(pi * y / 2)")
                .option("points", "20"));
    assertOn(points(result), x -> 1 - x - Math.abs(0.1 - 0.6 * x * (1 - x)));
  }

  @Test
  void aKnapsacksFrontIsThatOfEnumeration() {
    int[] worth = {9, 4, 7, 12, 3, 8, 5, 11};
    int[] weight = {5, 3, 6, 9, 1, 4, 4, 10};
    Map<Integer, Integer> best = new TreeMap<>();
    for (int set = 0; set < 256; set++) {
      int[] taken = BitSet.valueOf(new long[] {set}).stream().toArray();
      best.merge(
          IntStream.of(taken).map(i -> weight[i]).sum(),
          IntStream.of(taken).map(i -> worth[i]).sum(),
          Math::max);
    }
    List<double[]> expected = new ArrayList<>();
    best.forEach(
        (w, v) -> {
          if (expected.isEmpty() || v > expected.get(expected.size() - 1)[1]) {
            expected.add(new double[] {w, v});
          }
        });
    assertThat(
            points(
                solve(
                    job(
                        "param v[1..8] = " + Arrays.toString(worth),
                        "param w[1..8] = " + Arrays.toString(weight),
                        "integer n[i] in [0, 1] for i in 1..8",
                        "minimize sum(w[i] * n[i] for i in 1..8)",
                        "maximize sum(v[i] * n[i] for i in 1..8)"))))
        .containsExactlyElementsOf(expected);
  }

  @Test
  void objectivesThatAgreeGiveOnePoint() {
    assertThat(
            points(
                solve(job("variable x in [0, 3]", "minimize (x - 1)^2", "minimize (x - 1)^4 + 2"))))
        .hasSize(1);
  }

  @Test
  void aFrontWithoutAnEndIsRefused() {
    for (String model :
        List.of(
            "variable x in [0, 1]\nminimize x\nminimize 1 / x",
            "variable x in [0, inf]\nminimize x\nmaximize x")) {
      assertThat(solve(job(model)).status()).as(model).isEqualTo(Status.FAILED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nsga2"})
  void everyPointIsFeasibleAndHasTheBitsOfItsEvaluation(String method) {
    Job job =
        job(
                "periods 3",
                "control u in [0, 1]",
                "integer n in [1, 2]",
                "state x = 0",
                "next x = x + n * u",
                "require sum(u) >= 0.5",
                "cost = sum(u^2) + n",
                "reach = final(x)",
                "minimize cost",
                "maximize reach")
            .method(method)
            .option("points", "6")
            .evaluations(method.equals("auto") ? 200_000 : 600)
            .build();
    Result result = Solver.solve(job);
    Model model = Model.compile(job.model(), Map.of());
    assertThat(points(result)).hasSizeBetween(4, 6);
    for (Front.Member point : finding(result, Front.class).front()) {
      Evaluation again =
          model.evaluate(
              Map.of(
                  "u",
                  (double[]) point.decisions().get("u"),
                  "n",
                  new double[] {(Double) point.decisions().get("n")}));
      assertThat(again.feasible()).isTrue();
      assertThat(point.objectives())
          .containsExactly(again.objective(), again.quantity("reach").value());
    }
    assertThat(result.objective()).isEqualTo(points(result).get(0)[0]);
    assertThat(points(Problems.solveWithRestores(job))).containsExactlyElementsOf(points(result));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nsga2"})
  void withNoFeasiblePointThereIsNoFront(String method) {
    Result result =
        solve(
            job("variable x in [0, 1]", "minimize x", "maximize x", "require x >= 2")
                .method(method));
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.details()).doesNotContainKey("front");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30, 1500})
  void aLimitReturnsTheFrontSoFar(int evaluations) {
    Result result = solve(Job.of(Problems.file("zdt1")).evaluations(evaluations));
    assertThat(points(result)).hasSizeBetween(1, 99);
    assertThat(result.warnings()).singleElement().asString().contains("ran out of evaluations");
  }

  @Test
  void whatDoesNotFitAFrontIsRefused() {
    Map.of(
            "local takes one objective", Job.of(Problems.file("zdt1")).method("local"),
            "this model has one", Job.of(Problems.DICE).method("nsga2"),
            "options.points", Job.of(Problems.file("zdt1")).option("points", "1"),
            "limit of 10", job("variable x in [0, 1]" + "\nminimize x".repeat(11)),
            "all come from one program",
                job("variable x in [0, 1]", "minimize x", "minimize external(\"sim\")"))
        .forEach(
            (cause, job) ->
                assertThatThrownBy(() -> solve(job))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }
}
