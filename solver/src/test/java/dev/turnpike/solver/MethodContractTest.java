package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.bits;
import static dev.turnpike.solver.Problems.job;
import static dev.turnpike.solver.Problems.sum;
import static dev.turnpike.solver.Problems.value;
import static dev.turnpike.solver.Problems.variables;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Model;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.run.Execution;
import dev.turnpike.solver.run.Study;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What every general method must do. */
@ParameterizedClass
@MethodSource("methods")
class MethodContractTest {
  private static final String[] MIXED = {
    "periods 4",
    "control u in [0, 1 + t]",
    "integer n in [1, 6]",
    "variable fixed in [2, 2]",
    "state x = 0",
    "next x = x + u",
    "event crossed when x > 1.5",
    "require sum(u) <= n",
    "maximize sum(ln(0.2 + u) - 0.3 * crossed) - 0.1 * n^fixed"
  };

  private final String[] method;

  /** The second list is left to CI, as {@link Slow} tests are. */
  static Stream<String> methods() {
    Stream<String> quick =
        Stream.of("auto", "de", "local", "icrs", "luus-jaakola", "mcs", "multistart");
    Stream<String> slow =
        Stream.of(
            "de variant=de2",
            "de variant=rand1bin",
            "ga",
            "ga selection=rank",
            "annealing",
            "cmaes",
            "direct",
            "global",
            "global local=unirandi");
    return Boolean.parseBoolean(System.getenv("TURNPIKE_TEST_SLOW"))
        ? Stream.concat(quick, slow)
        : quick;
  }

  MethodContractTest(String method) {
    this.method = method.split("[ =]", -1);
  }

  private Job with(Job.Builder job) {
    job.method(method[0]);
    for (int i = 1; i < method.length; i += 2) {
      job.option(method[i], method[i + 1]);
    }
    return job.build();
  }

  private Result solve(Job.Builder job) {
    return Solver.solve(with(job));
  }

  @Test
  void aRunThatIsSavedAndRestoredAtEveryStepEqualsAnUnbrokenOne() {
    Job job = with(job(MIXED).evaluations(6000));
    assertThat(bits(Problems.solveWithRestores(job))).isEqualTo(bits(Solver.solve(job)));
  }

  @Test
  void noPointLeavesTheBoundsAndEveryOneIsCounted() {
    Study study = Study.of(with(job(MIXED).evaluations(50_000)));
    Evaluator evaluator = study.problem().evaluator();
    Box box = study.problem().space().box();
    Execution execution = new Execution(study);
    long asked = 0;
    for (List<Strand> open = execution.open(); !open.isEmpty(); open = execution.open()) {
      Batch<?> batch = open.get(0).ask();
      asked += batch.size();
      // Within a descent a point is the whole iterate, which holds its decisions.
      boolean iterates = batch instanceof Batch.Newton step && !step.action().takesDecisions();
      for (double[] given : batch.points()) {
        double[] point = iterates ? new NewtonState(given).decisions() : given;
        assertThat(
                IntStream.range(0, point.length)
                    .allMatch(
                        i ->
                            point[i]
                                == box.clamp(i, box.isInteger(i) ? Math.rint(point[i]) : point[i])))
            .as(() -> Arrays.toString(point))
            .isTrue();
      }
      open.get(0).tell(evaluator.evaluate(batch));
    }
    assertThat(execution.result(0).evaluations()).isEqualTo(asked);
  }

  @Test
  void theObjectiveIsWhatTheModelGivesAtTheDecisions() {
    Job job = with(job(MIXED));
    Result result = Solver.solve(job);
    Evaluation again =
        Model.compile(job.model(), Map.of()).evaluate(result.best().orElseThrow().decisions());
    assertThat(again.objective()).isEqualTo(result.objective());
    assertThat(again.feasible()).isTrue();
  }

  @Test
  void aBudgetIsSpentExactly() {
    long budget = method[0].equals("local") ? 31 : 1001;
    Result result = solve(Job.of(Problems.DICE).evaluations(budget));
    assertThat(result.evaluations()).isEqualTo(budget);
    assertThat(result.stop()).isEqualTo("evaluations");
  }

  @Test
  void aTargetStopsTheSearch() {
    Result result =
        solve(job(variables(2, -5, 9), "maximize -" + sum(2, "(x# - 1)^4")).target(-0.01));
    assertThat(result.stop()).isEqualTo("target");
    assertThat(result.objective()).isGreaterThanOrEqualTo(-0.01);
  }

  @Test
  void failuresRankLastAndAreCounted() {
    Result result =
        solve(job("variable x in [-2, 2] guess -1", "minimize if(x < 0, 0 / 0, (x - 1)^2)"));
    assertThat(value(result, "x")).isCloseTo(1, within(1e-4));
    assertThat(result.failures()).isPositive().isLessThan(result.evaluations());
  }

  @Test
  void anObjectiveThatAlwaysFailsEndsEarlyWithASamplePoint() {
    Result result = solve(job("variable x in [-2, 2]", "y = ln(-1 - x^2)", "minimize y"));
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.best()).isEmpty();
    assertThat(result.evaluations()).isLessThan(10_000).isEqualTo(result.failures());
    assertThat(result.message()).contains("with x = ", "y is not a number");
  }

  @Test
  void pointsWithNegativeConsumptionFailAlone() {
    Result result =
        solve(
            job(
                "periods 3",
                "control s in [0, 1.2] guess 1.1",
                "state K = 1",
                "next K = s * K^0.5",
                "maximize sum(ln((1 - s) * K^0.5))"));
    assertThat(result.failures()).isPositive();
    assertThat(result.best().orElseThrow().quantity("s").values())
        .containsExactly(new double[] {3.0 / 7, 1.0 / 3, 0}, within(1e-3));
  }

  @Test
  void equalBoundsFixAValue() {
    Result result =
        solve(
            job(
                "variable x in [1, 1]",
                "variable y in [0, 2]",
                "minimize (x - 3)^2 + (y - 0.7)^2"));
    assertThat(value(result, "x")).isEqualTo(1);
    assertThat(value(result, "y")).isCloseTo(0.7, within(1e-4));
    Result allFixed = solve(job("variable x in [1, 1]", "minimize (x - 3)^2"));
    assertThat(allFixed.objective()).isEqualTo(4);
    assertThat(allFixed.evaluations()).isEqualTo(1);
  }

  @Test
  void anInfeasiblePointIsNeverTheBest() {
    Result result = solve(job("variable x in [-10, 10]", "minimize x", "require x >= 5"));
    assertThat(result.objective()).isCloseTo(5, within(1e-4));
    assertThat(result.progress())
        .filteredOn(milestone -> milestone.violation() <= 1e-9)
        .allMatch(milestone -> milestone.objective() >= 5 - 1.1e-9);
  }

  @Test
  void anEqualityIsMet() {
    Result result =
        solve(
            job(
                variables(2, -2, 2),
                "minimize (x1 - 2)^2 + (x2 - 2)^2",
                "require x1^2 + x2^2 == 2"));
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.objective()).isCloseTo(2, within(1e-3));
  }

  @Test
  void withNoFeasiblePointTheNearestIsShown() {
    Result result =
        solve(
            job(
                variables(2, -2, 2),
                "minimize x1",
                "require x1^2 + x2^2 <= 1",
                "require x1 + x2 >= 3"));
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.best().orElseThrow().violation()).isCloseTo(1, within(1e-3));
  }

  @Test
  void aFinishedAnswerSitsOnTheBoundsThatBindAndClearOfAThreshold() {
    Result result =
        solve(
            job(
                "periods 1",
                "variable x in [0.1, 0.7]",
                "variable y in [0, 1] guess 0.2",
                "event tipped when y > 0.3",
                "maximize y - x - sum(tipped)"));
    assertThat(value(result, "x")).isEqualTo(0.1);
    assertThat(value(result, "y")).isBetween(0.3 - 1e-4, 0.3 - 0.9e-9);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1, 4500", "1, -4500", "1e-12, 0", "1e12, 0"})
  @Slow
  void accuracyDoesNotDependOnTheObjectivesLevelOrScale(double scale, double offset) {
    Result result =
        solve(
            job(
                variables(10, -5, 6),
                "squares = " + sum(10, "(x# - 1)^2"),
                "minimize " + scale + " * squares + " + offset));
    assertThat(value(result, "squares")).isLessThan(1e-10);
  }
}
