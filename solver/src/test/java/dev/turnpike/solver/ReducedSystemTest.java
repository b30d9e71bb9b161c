package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.job;
import static dev.turnpike.solver.Problems.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.Role;
import dev.turnpike.model.instance.ReducibleProblem;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.RecordingOutcome;
import dev.turnpike.model.problem.ReducedModel;
import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.solver.run.Study;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReducedSystemTest {
  private static final ModelSource MODEL = ModelSource.builtIn("climate-economy");
  private static final String FILTER =
      "periods 30\nvariable z in [0, 2]\nstate x = 0\nstate y = 0\nnext x = 0.8 * x + z - 0.1 * y\nnext y = 0.9 * y + 0.1 * x\nminimize sum((x - 1)^2 + z^2)";

  private static Result srsp(double limit, String variant) {
    return Solver.solve(
        Job.of(MODEL)
            .set("max_temperature", limit)
            .method("srsp")
            .option("variant", variant)
            .build());
  }

  private static long fullRuns(Result result) {
    return (Long) ((Map<?, ?>) result.details().get("srsp")).get("full_runs");
  }

  @Test
  void theStandInMeetsItsReferenceValuesAfterItsSpinUp() {
    Evaluation run = Model.compile(MODEL, Map.of()).evaluate(Map.of("z", new double[] {0.02}));
    assertThat(run.quantities().stream().filter(each -> each.role() == Role.STATE)).hasSize(159);
    assertThat(
            Stream.of("Ca", "Tm", "CH4", "c[1]", "B[4]")
                .mapToDouble(name -> run.quantity(name).value())
                .toArray())
        .containsExactly(
            new double[] {743.200508, 0.582263, 1748.951244, 0.159753, 1494.867063}, within(1e-6));
    assertThat(run.objective()).isCloseTo(338283.8675, within(1e-4));
    assertThat(run.quantity("peak_temperature").value()).isCloseTo(2.586155, within(1e-6));
  }

  @Test
  void theReducedRunEqualsTheFullOneAtTheRecordedPoint() {
    ReducibleProblem problem =
        (ReducibleProblem)
            Study.of(Job.of(MODEL).set("max_temperature", 2).method("srsp").build()).problem();
    assertThat(problem.recorded()).containsExactlyInAnyOrder("c[1]", "T[1]", "B[3]", "B[4]");
    Evaluator evaluator = problem.evaluator();
    RecordingOutcome run =
        evaluator
            .outcomes(new Batch.Recordings(new double[][] {{0.02}}, problem.recordingLength()))
            .get(0);
    Batch<?> rows = new Batch.Rows(new double[][] {{0.02}, {0.03}});
    double[][] reduced =
        evaluator.evaluate(
            new Batch.Replay<>(
                rows,
                ReducedModel.plain(run.recording(), problem.space().box(), new double[] {0.02})));
    assertThat(reduced[0]).isEqualTo(evaluator.evaluate(rows)[0]);
    assertThat(-reduced[1][0]).isCloseTo(337781.0678, within(1e-4));
    assertThat(2 + RowsOutcome.scoreIn(reduced[1]).violation()).isCloseTo(2.516796, within(1e-6));
  }

  @Slow
  @Test
  void plainSrspLandsBesideTheOptimumOrDiverges() {
    Result biased = srsp(Double.POSITIVE_INFINITY, "plain");
    assertThat(value(biased, "z")).isCloseTo(0.006413, within(5e-7));
    assertThat(biased.warnings()).singleElement().asString().contains("not the optimum");
    Result cycling = srsp(2, "plain");
    assertThat(cycling.stop()).isEqualTo("diverged");
    assertThat(cycling.best()).isEmpty();
  }

  @Test
  @Slow
  void forcedConvergenceStopsJustAboveTheCapAndSaysSo() {
    Result result = srsp(2, "forced");
    assertThat(value(result, "z")).isCloseTo(0.036937, within(5e-7));
    assertThat(result.message()).contains("2.00006 against 2");
  }

  @ParameterizedTest
  @CsvSource({"Infinity, 0.010996", "2, 0.036938"})
  void theDefaultReachesTheOptimumWithinFifteenFullRuns(double limit, double optimum) {
    Result result = srsp(limit, "corrected");
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(value(result, "z")).isCloseTo(optimum, within(5e-7));
    assertThat(fullRuns(result)).isLessThanOrEqualTo(15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.POSITIVE_INFINITY, 2})
  @Slow
  void withFiveDecisionsItMatchesDirectOptimization(double limit) {
    Job.Builder five = Job.of(MODEL).set("max_temperature", limit).set("pieces", 5);
    Result direct = Solver.solve(five.method("local").build());
    Result reduced = Solver.solve(five.method("srsp").build());
    assertThat(reduced.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(reduced.objective()).isCloseTo(direct.objective(), within(1e-4));
    assertThat(value(reduced, "z")).isCloseTo(value(direct, "z"), within(1e-5));
  }

  @Test
  void itWorksInDiscreteTimeAndResumesAtAnyStep() {
    Job job = job(FILTER).method("srsp").option("core", "x").build();
    assertThat(Solver.solve(job).objective())
        .isCloseTo(Solver.solve(job(FILTER).build()).objective(), within(1e-8));
    assertThat(Problems.bits(Problems.solveWithRestores(job)))
        .isEqualTo(Problems.bits(Solver.solve(job)));
    assertThatThrownBy(() -> Solver.solve(job(FILTER).method("srsp").option("core", "x,z").build()))
        .hasMessageContaining("'z' is not a state");
  }

  @ParameterizedTest
  @CsvSource({"euler, 2", "heun, 4", "rk4, 16"})
  void eachIntegratorHasItsOrder(String integrator, double ratio) {
    DoubleUnaryOperator error =
        step ->
            Solver.solve(
                        job(
                                "until 1 step " + step,
                                "state x = 1",
                                "flow = t * x",
                                "rate x = flow",
                                "discount 0.5 * t",
                                "minimize final(x) + integral(t * x)")
                            .option("integrator", integrator)
                            .build())
                    .objective()
                - (Math.exp(0.5) + 2 * Math.expm1(0.25));
    assertThat(error.applyAsDouble(0.02) / error.applyAsDouble(0.01))
        .isCloseTo(ratio, withinPercentage(10));
  }

  /** The least cost is tanh(1). */
  @Test
  void aFiniteRegulatorIsSolvedAndEvaluatesToItsObjective() {
    Job job =
        job(
                "state x = 1",
                "control u in [-2, 2]",
                "rate x = u",
                "minimize integral(x^2 + u^2) until 1")
            .build();
    Result result = Solver.solve(job);
    assertThat(result.objective()).isBetween(Math.tanh(1), Math.tanh(1) + 1e-5);
    assertThat(
            Model.compile(job.model(), Map.of())
                .evaluate(result.best().orElseThrow().decisions())
                .objective())
        .isEqualTo(result.objective());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "until 1 step 0.3; 3.33333333 steps",
        "until 1 / spinup 2; depends on decisions during the spin-up",
        "until 1 / steady u = 0; for an infinite horizon",
        "spinup 2; needs a finite horizon"
      })
  void aWrongHorizonIsNamed(String lines, String message) {
    assertThatThrownBy(
            () ->
                Solver.solve(
                    job(
                            "state x = 1",
                            "control u in [-2, 2]",
                            "rate x = u",
                            "minimize final(x)",
                            lines.replace(" / ", "\n"))
                        .build()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
