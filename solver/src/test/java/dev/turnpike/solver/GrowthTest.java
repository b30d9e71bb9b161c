package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.ModelSource;
import dev.turnpike.solver.run.Study;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against values that were computed apart from this project. */
class GrowthTest {
  static Job.Builder job(String model, String options) {
    Job.Builder job = Job.of(ModelSource.builtIn(model.replace("-poor", "")));
    if (model.endsWith("-poor")) {
      job.set("k0", 0.01);
    }
    Stream.of(options.split(" "))
        .map(option -> option.split("=", 2))
        .forEach(option -> job.option(option[0], option[1]));
    return job;
  }

  static double detail(Result result, String section, String field) {
    return ((Number) ((Map<?, ?>) result.details().get(section)).get(field)).doubleValue();
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          regulator, grid=uniform, 2.36916622, 1.943513
          regulator, grid=uniform normalization=alpha0, 2.46393287, 1.943513
          regulator, grid=mm, 1.95896277, 1.890439
          regulator, grid=mm-log, 2.05020459, 1.892421
          regulator, grid=optimized, 1.95648860, 1.889542
          regulator, grid=optimized normalization=alpha0, 1.95965531, 1.889699
          ramsey, grid=uniform, -117.64855310, -117.622328
          ramsey, grid=mm, -117.62535367, -117.620490
          ramsey, grid=mm normalization=alpha0, -119.12592707, -117.620490
          ramsey, grid=mm-log, -117.62976892, -117.620591
          ramsey, grid=optimized, -117.62506166, -117.620549
          ramsey, grid=optimized normalization=alpha0, -117.63995027, -117.620555
          ramsey-poor, grid=uniform, -148.47471037, -143.588169
          ramsey-poor, grid=mm, -139.57121640, -138.390871
          ramsey-poor, grid=mm-log, -141.56463936, -139.045157
          ramsey-poor, grid=optimized, -138.79405303, -138.217379
          ramsey-poor, grid=optimized normalization=alpha0, -138.82571902, -138.218239
          lucas, grid=uniform, 103.91748099, 104.476618
          lucas, grid=mm-log, 104.60473430, 104.919595
          lucas, grid=optimized, 104.96740154, 105.016260
          lucas, grid=optimized intervals_by=agent, 104.96718169, 105.015532
          lucas, grid=uniform solution=planner, 103.91802815, 104.474305
          lucas, grid=mm-log solution=planner, 104.60531034, 104.917927
          lucas, grid=optimized solution=planner, 104.96787365, 105.016211
          """)
  void autoFindsTheOptimumAndItsControlsGiveTheSameBits(
      String model, String options, double optimum, double tracked) {
    Job job = job(model, options).build();
    Result result = Solver.solve(job);
    assertThat(result.objective()).isCloseTo(optimum, within(1e-6));
    assertThat(detail(result, "accuracy", "tracked")).isCloseTo(tracked, within(2e-6));
    boolean reproduces = options.contains("alpha0") || options.contains("agent");
    boolean coarse =
        Math.abs(
                detail(result, "accuracy", "consistent") / detail(result, "accuracy", "estimate")
                    - 1)
            > 1e-3;
    assertThat(result.warnings().stream().map(warning -> warning.substring(0, 12)))
        .containsExactlyElementsOf(
            Stream.of(reproduces ? "Reproduction" : "", coarse ? "On this grid" : "")
                .filter(start -> !start.isEmpty())
                .toList());
    assertThat(
            Study.of(job).instance().evaluate(result.best().orElseThrow().decisions()).objective())
        .isEqualTo(result.objective());
  }

  @ParameterizedTest
  @CsvSource({
    "equilibrium, 19.24622521, 1.48778245, 0.77753059",
    "planner, 18.92555047, 1.46830729, 0.76897690"
  })
  void theEquilibriumAndThePlannerRestAtDifferentPoints(
      String solution, double x, double v, double w) {
    Result result = Solver.solve(job("lucas", "solution=" + solution).build());
    Map<?, ?> steady = (Map<?, ?>) ((Map<?, ?>) result.details().get("steady_state")).get("values");
    assertThat(steady.values().stream().mapToDouble(Double.class::cast).toArray())
        .containsExactly(new double[] {x, v, w}, within(1e-7));
    assertThat(detail(result, "steady_state", "final_distance")).isLessThan(1e-2);
  }

  @Test
  void theStableRootIsWorkedOutAndHalvingEstimatesTheContinuousValue() {
    Result result = Solver.solve(job("regulator", "intervals=100").build());
    assertThat(detail(result, "steady_state", "stable_root"))
        .isCloseTo(-1.3293114224, within(1e-8));
    assertThat(detail(result, "accuracy", "estimate")).isCloseTo(1.88674225, within(1e-3));
    assertThat(result.objective()).isGreaterThan(1.9);
  }

  @Test
  void aLongHorizonOfUnstableDynamicsIsNoTrouble() {
    Result result = Solver.solve(job("regulator", "grid=uniform intervals=125 horizon=50").build());
    assertThat(result.objective())
        .as("the same steps as 25 intervals up to 10")
        .isCloseTo(2.36916622, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "equilibrium"})
  void theForecastComesTrue(String method) {
    Result result = Solver.solve(job("lucas", "grid=uniform").method(method).build());
    assertThat(result.objective()).isCloseTo(103.91748099, within(1e-6));
    assertThat(detail(result, "equilibrium", "forecast_error")).isLessThan(1e-8);
    assertThat(detail(result, "equilibrium", "reoptimization_gain")).isLessThan(1e-9);
    assertThat(detail(result, "equilibrium", "planner")).isCloseTo(103.91802815, within(1e-6));
  }

  @Slow
  @Test
  void thePairAloneComesAsCloseAsThePapers() {
    List<Result> results =
        LongStream.rangeClosed(1, 10)
            .parallel()
            .mapToObj(
                seed ->
                    Solver.solve(
                        job("lucas", "grid=uniform finish=false generations=4000")
                            .method("equilibrium")
                            .seed(seed)
                            .build()))
            .toList();
    double[] errors =
        results.stream()
            .mapToDouble(result -> detail(result, "equilibrium", "forecast_error"))
            .sorted()
            .toArray();
    assertThat(errors[5]).isBetween(1e-8, 0.015);
    assertThat(results)
        .allSatisfy(result -> assertThat(result.objective()).isCloseTo(103.91748099, within(0.05)));
  }

  @ParameterizedTest
  @CsvSource({
    "auto, grid=uniform intervals=3",
    "equilibrium, grid=uniform intervals=3 generations=30"
  })
  void anEquilibriumResumesExactly(String method, String options) {
    Job job = job("lucas", options).method(method).evaluations(8000).build();
    assertThat(Problems.bits(Problems.solveWithRestores(job)))
        .isEqualTo(Problems.bits(Solver.solve(job)));
  }
}
