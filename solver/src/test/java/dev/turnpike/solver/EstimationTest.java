package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimationTest {
  private static final Path DATA = Path.of("../../shared/data");
  private static final double JUDGE = 16.0817301330;
  private static final String HALF_NORMAL =
      "\nsigma = sqrt(su^2 + sv^2)\nmaximize sum(ln(2 / pi) / 2 - ln(sigma) - (e / sigma)^2 / 2 + lognormcdf(e * su / (sv * sigma)))";

  private static Job.Builder builtIn(String name) {
    return Job.of(ModelSource.builtIn(name));
  }

  private static Path outside(String name) {
    assumeTrue(Files.exists(DATA.resolve(name)), "the outside data set " + name + " is not here");
    return DATA.resolve(name);
  }

  private static Job.Builder fit(String csv, String model) {
    return Job.of(
        new ModelSource("m", "data \"d.csv\"\n" + model).withData(new DataFile("d.csv", csv)));
  }

  private static Map<?, ?> errors(Job.Builder job) {
    return (Map<?, ?>)
        Solver.solve(job.option("standard_errors", "true").build())
            .details()
            .get("standard_errors");
  }

  private static double error(Map<?, ?> errors, String name) {
    return (Double) ((Map<?, ?>) errors.get("values")).get(name);
  }

  @Slow
  @Test
  void annealingFindsJudgesMinimumOnAtLeast99Of100Seeds() {
    assertThat(
            LongStream.rangeClosed(1, 100)
                .parallel()
                .filter(
                    seed ->
                        Math.abs(
                                Solver.solve(
                                            builtIn("judge").method("annealing").seed(seed).build())
                                        .objective()
                                    - JUDGE)
                            <= 1e-5)
                .count())
        .isGreaterThanOrEqualTo(99);
  }

  @ParameterizedTest
  @ValueSource(strings = {"multistart", "global"})
  void bothOfJudgesMinimaAreListed(String method) {
    List<?> optima =
        (List<?>) Solver.solve(builtIn("judge").method(method).build()).details().get("optima");
    assertThat(
            optima.stream()
                .mapToDouble(optimum -> (Double) ((Map<?, ?>) optimum).get("objective"))
                .toArray())
        .containsExactly(new double[] {JUDGE, 20.4823370005}, within(1e-8));
  }

  @Test
  void judgesStandardErrors() {
    Map<?, ?> errors = errors(builtIn("judge"));
    assertThat(error(errors, "theta1")).isCloseTo(0.479927, within(1e-6));
    assertThat(error(errors, "theta2")).isCloseTo(0.291667, within(1e-6));
  }

  @Test
  void aNormalSampleHasItsTextbookErrors() {
    Map<?, ?> errors =
        errors(
            fit(
                "y\n1\n2\n3\n6",
                "variable m in [-9, 9]\nvariable s in [0.1, 9]\nmaximize sum(-ln(s) - ((y - m) / s)^2 / 2)"));
    assertThat(error(errors, "m")).isCloseTo(Math.sqrt(3.5 / 4), within(1e-9));
    assertThat(error(errors, "s")).isCloseTo(Math.sqrt(3.5 / 8), within(1e-9));
  }

  @Test
  void derivativesPassThroughStates() {
    String rows = "y\n1.1\n1.9\n4.2\n7.9\n16.3";
    String head = "variable a in [0, 3]\nvariable g in [1, 3]\n";
    Map<?, ?> recursive =
        errors(fit(rows, head + "state x = a\nnext x = g * x\nminimize sum((y - x)^2)"));
    Map<?, ?> closed = errors(fit(rows, head + "minimize sum((y - a * g^t)^2)"));
    assertThat(error(recursive, "g")).isCloseTo(error(closed, "g"), within(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "minimize sum((y - a * b * t)^2); ridge, along which the data do not determine a, b",
        "maximize -sum((y - a * b * t)^2); ridge",
        "minimize sum((y - a - 0.01 * b * t)^2); on a bound of b",
        "minimize sum((y - a - b * t)^2) / require a + b >= 5; a constraint binds"
      })
  void errorsAreWithheldWithAReason(String objective, String reason) {
    assertThat(
            errors(
                    fit(
                            "y\n1\n2.5\n3\n4.2",
                            "variable a in [0.01, 90]\nvariable b in [0.01, 90]\n"
                                + objective.replace(" / ", "\n"))
                        .method("local"))
                .get("withheld"))
        .asString()
        .contains(reason);
  }

  @Test
  void theExchangeRatesElasticityRunsToItsBound() {
    Result free = Solver.solve(builtIn("exchange-rate").build());
    assertThat(free.objective()).isCloseTo(133.8197468, within(1e-6));
    assertThat(free.warnings()).singleElement().asString().contains("runs to the bound of alpha");
    assertThat(Solver.solve(builtIn("exchange-rate").set("alpha", 10).build()).objective())
        .isCloseTo(134.2686459, within(1e-6));
  }

  @Test
  void theNeuralNetReachesItsTarget() {
    Map<String, double[]> ramp = new HashMap<>();
    Model net = Model.compile(ModelSource.builtIn("mackey-glass"), Map.of());
    net.decisions()
        .forEach(weight -> ramp.put(weight.name(), new double[] {(ramp.size() + 1) / 35.0 - 0.5}));
    assertThat(net.evaluate(ramp).objective()).isCloseTo(1.7664605853, within(1e-9));
    assertThat(Solver.solve(builtIn("mackey-glass").target(2e-4).build()).stop())
        .isEqualTo("target");
  }

  @Test
  void theSimulatedFrontierIsRecoveredWithinThreeErrors() {
    assertThat(ModelSource.builtIn("cost-frontier").data().orElseThrow().text())
        .isEqualTo(SimulatedFirms.csv());
    Result result =
        Solver.solve(builtIn("cost-frontier").option("standard_errors", "true").build());
    for (int i = 0; i < SimulatedFirms.COEFFICIENTS.length; i++) {
      assertThat(value(result, "b[" + i + "]"))
          .isCloseTo(
              SimulatedFirms.COEFFICIENTS[i],
              within(
                  3 * error((Map<?, ?>) result.details().get("standard_errors"), "b[" + i + "]")));
    }
  }

  @Test
  void twoPublishedFrontiers() throws IOException {
    String utilities =
        """
        variable b0 in [-10, 10]
        variable b[i] in [-2, 2] for i in 1..3
        variable d0 in [-10, 2]
        variable d1 in [-5, 5]
        variable d2 in [-10, 2]
        e = ln(tc / wf) - b0 - b[1] * ln(y) - b[2] * ln(wl / wf) - b[3] * ln(wk / wf)
        su = exp((d0 + d1 * regu) / 2)
        sv = exp(d2 / 2)""";
    assertThat(
            Solver.solve(
                    fit(Files.readString(outside("utility.csv")), utilities + HALF_NORMAL).build())
                .objective())
        .isCloseTo(56.4120633, within(1e-6));
    String production =
        """
        variable b[i] in [-2, 2] for i in 0..2
        variable su in [0.01, 1]
        variable sv in [0.01, 1]
        e = b[0] + b[1] * ln(capital) + b[2] * ln(labour) - ln(output)""";
    assertThat(
            Solver.solve(
                    fit(Files.readString(outside("front41.csv")), production + HALF_NORMAL).build())
                .objective())
        .isCloseTo(-17.0272254, within(1e-6));
  }

  @Slow
  @Test
  void nistsCertifiedSumsFromABoxAlone() throws IOException {
    List<Nist> sets = new ArrayList<>();
    try (Stream<Path> files = Files.list(outside("nist"))) {
      for (Path file : files.toList()) {
        sets.add(new Nist(file));
      }
    }
    assertThat(sets).hasSize(27);
    assertThat(
            sets.parallelStream()
                .filter(
                    set ->
                        set.isMetBy(
                            Solver.solve(Job.of(set.model(10, false)).evaluations(300_000).build())
                                .objective()))
                .count())
        .isGreaterThanOrEqualTo(26);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Misra1a", "Thurber", "Bennett5"})
  void nistsCertifiedErrors(String name) throws IOException {
    Nist set = new Nist(outside("nist/" + name + ".dat"));
    Map<?, ?> errors = errors(Job.of(set.model(3, false)));
    set.certifiedErrors()
        .forEach(
            (variable, certified) ->
                assertThat(error(errors, variable)).isCloseTo(certified, withinPercentage(0.01)));
  }
}
