package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.math.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Against the counts and tables of Alla, Falcone and Kalise, and values computed apart from this
 * project.
 */
class FeedbackTest {
  private static Job.Builder example(String name, int nodes, String method) throws IOException {
    return job(Files.readString(Path.of("../examples/feedback/" + name + ".model")))
        .method(method)
        .option("nodes", Integer.toString(nodes));
  }

  private static Result asInThePaper(Job.Builder job) {
    return Solver.solve(job.option("stop_rule", "paper").build());
  }

  private static Object field(Result result, String group, String name) {
    return ((Map<?, ?>) result.details().get(group)).get(name);
  }

  private static double[] inRule(Result result, String group, String name) {
    return (double[]) ((Map<?, ?>) field(result, "rule", group)).get(name);
  }

  private static double[] values(Result result) {
    return (double[]) field(result, "rule", "value");
  }

  /** The value at the node with these coordinates, on a grid that is the same along each axis. */
  private static double valueAt(Result result, double... point) {
    double[] axis = inRule(result, "states", "x");
    int node = 0;
    for (double x : point) {
      node = node * axis.length + (int) Math.round((x - axis[0]) / (axis[1] - axis[0]));
    }
    return values(result)[node];
  }

  /** The error in 1 - exp(-T) at each node, where T is the distance that the function gives. */
  private static DoubleStream errors(Result result, ToDoubleFunction<double[]> distance) {
    List<double[]> axes =
        ((Map<?, ?>) field(result, "rule", "states"))
            .values().stream().map(double[].class::cast).toList();
    double[] times = values(result);
    int n = axes.get(0).length;
    return IntStream.range(0, times.length)
        .mapToDouble(
            node -> {
              double[] point =
                  IntStream.iterate(node, rest -> rest / n)
                      .limit(axes.size())
                      .mapToDouble(rest -> axes.get(0)[rest % n])
                      .toArray();
              return Math.abs(
                  Math.exp(-times[node]) - Math.exp(-Math.max(0, distance.applyAsDouble(point))));
            });
  }

  @ParameterizedTest
  @CsvSource({
    "81, 1, 228, 1.504562",
    "161, 1, 512, 1.502252",
    "321, 1, 1134, 1.501106",
    "321, 0.1, 2061,",
    "321, 0.01, 2244,",
    "321, 0.001, 2265,"
  })
  void theKinksCountsAndValues(int nodes, double lambda, int sweeps, Double value)
      throws IOException {
    Result result = asInThePaper(example("1-kink", nodes, "value-iteration").set("lambda", lambda));
    assertThat(field(result, "sweeps", "improving")).isEqualTo(sweeps);
    if (value != null) {
      assertThat(result.objective()).isCloseTo(value, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1-kink, 81, 23, 2",
    "1-kink, 161, 73, 2",
    "1-kink, 321, 200, 2",
    "2-van-der-pol, 81, 24, 5",
    "4-point, 81, 31, 3"
  })
  void theAcceleratedCounts(String name, int nodes, int coarse, int fine) throws IOException {
    Result result = asInThePaper(example(name, nodes, "accelerated-policy-iteration"));
    assertThat(List.of(field(result, "sweeps", "coarse"), field(result, "sweeps", "improving")))
        .containsExactly(coarse, fine);
  }

  @ParameterizedTest
  @CsvSource({"1-kink, 161, 34", "1-kink, 321, 65", "2-van-der-pol, 81, 8", "4-point, 81, 42"})
  void thePolicyCounts(String name, int nodes, int policies) throws IOException {
    assertThat(field(asInThePaper(example(name, nodes, "policy-iteration")), "sweeps", "improving"))
        .isEqualTo(policies);
  }

  @ParameterizedTest
  @CsvSource({
    "81, 529, 0.671424, 0.732130, 1.273318, 1.428885, 0.195525",
    "161, 1267, 0.664025, 0.715262, 1.258632, 1.441223, 0.186998"
  })
  void vanDerPol(int nodes, int sweeps, double a, double b, double c, double d, double e)
      throws IOException {
    Result result = asInThePaper(example("2-van-der-pol", nodes, "value-iteration"));
    assertThat(field(result, "sweeps", "improving")).isEqualTo(sweeps);
    assertThat(
            new double[] {
              valueAt(result, 1, 0),
              valueAt(result, 0, 1),
              valueAt(result, 1, 1),
              valueAt(result, -1, 1),
              valueAt(result, 0.5, -0.5)
            })
        .containsExactly(new double[] {a, b, c, d, e}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"value-iteration", "policy-iteration", "accelerated-policy-iteration"})
  void theDefaultRuleEndsWithinItsBoundOfTheGridsSolution(String method) throws IOException {
    Result result = Solver.solve(example("2-van-der-pol", 81, method).build());
    double bound = (Double) field(result, "sweeps", "error_bound");
    assertThat(bound).isLessThan(1e-5);
    assertThat(valueAt(result, -1, 1)).isCloseTo(1.465017, within(bound + 5e-7));
    assertThat(
            Solver.solve(example("1-kink", 81, method).option("tolerance", "1e-13").build())
                .objective())
        .isCloseTo(1.509434, within(1e-6));
  }

  @Slow
  @ParameterizedTest
  @CsvSource({
    "41, value-iteration, 37, 0.008930, 0.02106",
    "81, value-iteration, 69, 0.005834, 0.01361",
    "161, value-iteration, 133, 0.003662, 0.00852",
    "321, accelerated-policy-iteration,, 0.002231, 0.00547"
  })
  void theErrorTableOfTestFour(
      int nodes, String method, Integer sweeps, double largest, double mean) throws IOException {
    Result result = asInThePaper(example("4-point", nodes, method));
    if (sweeps != null) {
      assertThat(field(result, "sweeps", "improving")).isEqualTo(sweeps);
    }
    DoubleSummaryStatistics errors = errors(result, Vectors::norm).summaryStatistics();
    assertThat(errors.getMax()).isCloseTo(largest, within(1e-6));
    assertThat(4 * errors.getAverage()).isCloseTo(mean, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "5-disc, 64, 36, 0.052653",
    "5-disc, 128, 70, 0.030788",
    "6-point-in-space, 41, 45, 0.022099",
    "7-two-balls, 61, 25, 0.161660",
    "8-four-dimensions, 21, 15, 0.001729",
    "8-four-dimensions, 41, 29,"
  })
  @Slow
  @ResourceLock("a gigabyte of tables")
  void theOtherMinimumTimes(String name, int nodes, int sweeps, Double largest) throws IOException {
    Result result = asInThePaper(example(name, nodes, "value-iteration"));
    assertThat(field(result, "sweeps", "improving")).isEqualTo(sweeps);
    ToDoubleFunction<double[]> distance =
        point ->
            switch (name.charAt(0)) {
              case '5' -> Vectors.norm(point) - 1;
              case '6' -> Vectors.norm(point);
              case '7' ->
                  Vectors.norm(new double[] {point[0], point[1], Math.abs(point[2]) - 1}) - 1;
              default -> 1 - DoubleStream.of(point).map(Math::abs).max().orElseThrow();
            };
    if (largest != null) {
      assertThat(errors(result, distance).max().orElseThrow()).isCloseTo(largest, within(1e-6));
    }
  }

  @Test
  void theRegressionValuesOfDubinsAndHeat() throws IOException {
    Result car = asInThePaper(example("3-dubins", 41, "value-iteration"));
    assertThat(new double[] {valueAt(car, 0, 0, 0), valueAt(car, 1, 0, 0), valueAt(car, -1, 0, 0)})
        .containsExactly(new double[] {0.940696, 2.340168, 0.587043}, within(1e-6));
    Result heat = asInThePaper(example("9-heat", 21, "value-iteration"));
    assertThat(-Math.expm1(-valueAt(heat, 0.5, 0, 0))).isCloseTo(0.155032, within(1e-6));
    assertThat(-Math.expm1(-valueAt(heat, 0, 0.5, 0))).isCloseTo(0.835897, within(1e-6));
  }

  @Test
  @Slow
  void theRegulatorsRuleApproachesTheExactOne() {
    double[] errors =
        IntStream.of(101, 401, 1601)
            .mapToDouble(
                nodes -> {
                  Result result =
                      Solver.solve(
                          Job.of(ModelSource.builtIn("regulator"))
                              .method("accelerated-policy-iteration")
                              .option("nodes", "" + nodes)
                              .option("controls", "" + nodes)
                              .build());
                  double[] x = inRule(result, "states", "x");
                  double[] u = inRule(result, "controls", "u");
                  return IntStream.range(0, nodes)
                      .filter(i -> x[i] >= 0 && x[i] <= 1.1)
                      .mapToDouble(i -> Math.abs(u[i] - 2.3293 * (1 - x[i])))
                      .max()
                      .orElseThrow();
                })
            .toArray();
    assertThat(errors[1]).isLessThan(errors[0] / 2);
    assertThat(errors[2]).isLessThan(errors[1] / 2).isLessThan(0.01);
  }

  @Slow
  @Test
  void ramseysRuleAgreesWithItsPath() {
    Job.Builder ramsey = Job.of(ModelSource.builtIn("ramsey"));
    Evaluation path = Solver.solve(ramsey.build()).best().orElseThrow();
    Result rule =
        Solver.solve(
            ramsey
                .method("accelerated-policy-iteration")
                .option("nodes", "2001")
                .option("controls", "601")
                .build());
    assertThat(rule.objective()).isCloseTo(path.objective(), within(0.01));
    double[] k = inRule(rule, "states", "k");
    for (int n = 0; n < 30; n++) {
      int node = (int) Math.round((path.quantity("k").values()[n] - k[0]) / (k[1] - k[0]));
      assertThat(inRule(rule, "controls", "c")[node])
          .isCloseTo(path.quantity("c").values()[n], withinPercentage(1));
    }
    double[] followed = rule.best().orElseThrow().quantity("k").values();
    assertThat(followed[followed.length - 1])
        .isCloseTo(path.quantity("k").values()[35], withinPercentage(1));
  }

  @Test
  void aSweepResumesExactlyAtAnyStep() throws IOException {
    Job job = example("2-van-der-pol", 61, "accelerated-policy-iteration").build();
    assertThat(values(Problems.solveWithRestores(job))).isEqualTo(values(Solver.solve(job)));
  }

  @Test
  void aConstraintKeepsTheQuickestPathOutOfARegion() {
    Result result =
        Solver.solve(
            job(
                    "state x = -1 in [-1.5, 1.5]",
                    "state y = 0.01 in [-1, 1]",
                    "control a in [-pi, pi]",
                    "rate x = cos(a)",
                    "rate y = sin(a)",
                    "require x^2 + y^2 >= 0.25",
                    "minimize time to x >= 1")
                .option("nodes", "121, 81")
                .build());
    // A tangent, an arc of 30 degrees, and then straight on.
    assertThat(result.objective())
        .isCloseTo(Math.sqrt(0.75) + Math.PI / 12 + 1, withinPercentage(3));
  }

  @Test
  void aGridThatCannotFitIsRefusedWithOneThatWould() {
    assertThatThrownBy(() -> Solver.solve(example("3-dubins", 2001, "value-iteration").build()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("8012006001 nodes")
        .hasMessageContaining("GB")
        .hasMessageContaining("With nodes=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "rate x = u / discount 0 / minimize integral(x^2); not positive",
        "rate x = u / minimize time to x == 0.123456; No node lies in the target",
        "rate x = 1 + u^2 / minimize time to x <= 0; cannot be reached",
        "rate x = 1 + u^2 / discount 1 / minimize integral(x^2); no control keeps the states"
      })
  void aRuleThatDoesNotExistEndsWithItsReason(String lines, String message) {
    Result result =
        Solver.solve(
            job("state x = 0.5 in [-1, 1]", "control u in [-1, 1]", lines.replace(" / ", "\n"))
                .method("policy-iteration")
                .build());
    assertThat(result.status()).isNotEqualTo(Status.SUCCEEDED);
    assertThat(result.message()).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "rate x = u + t / minimize integral(x^2); depends on the time",
        "rate x = u / minimize 3 + integral(x^2); one integral",
        "rate x = u / state y = 0 / rate y = x / minimize integral(x^2); finite bounds for y",
        "rate x = u / until 3 / minimize integral(x^2); no horizon"
      })
  void aModelThatHasNoRuleIsRefused(String lines, String message) {
    assertThatThrownBy(
            () ->
                Solver.solve(
                    job(
                            "state x = 0.5 in [-1, 1]",
                            "control u in [-1, 1]",
                            "discount 1",
                            lines.replace(" / ", "\n"))
                        .method("value-iteration")
                        .build()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
