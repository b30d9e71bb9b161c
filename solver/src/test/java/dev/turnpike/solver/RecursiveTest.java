package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.finding;
import static dev.turnpike.solver.Problems.job;
import static dev.turnpike.solver.Problems.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.InputException;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.Approximation;
import dev.turnpike.model.findings.Bands;
import dev.turnpike.model.findings.FeedbackRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models with {@code periods inf}, against reference values and closed forms. */
class RecursiveTest {
  private static Job.Builder example(String name) {
    return Job.of(Problems.example("recursive/" + name + ".model"));
  }

  private static Result solved(Job.Builder job) {
    Result result = Solver.solve(job.build());
    assertThat(result.status()).as(result.message()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.warnings()).isEmpty();
    return result;
  }

  @ParameterizedTest
  @CsvSource({
    "brock-mirman, , -25.33357186, 2e-7, s, 0.3456, 289",
    "rbc, , -0.97531540, 1e-8, s, 0.316667, 17",
    "rbc, 0.1, 0.09269054, 1e-8, s, 0.262948, 17",
    "lq4, , 14.34947317, 1e-8, u1, -0.193430, 41",
    "income, , -2.87309744, 1e-6, c, 0.670631, 1601"
  })
  void referenceValues(
      String name,
      Double depreciation,
      double objective,
      double tolerance,
      String control,
      double first,
      int nodes) {
    Result result =
        solved(depreciation == null ? example(name) : example(name).set("delta", depreciation));
    assertThat(result.objective()).isCloseTo(objective, within(tolerance));
    assertThat(value(result, control)).isCloseTo(first, within(5e-6));
    assertThat(finding(result, Approximation.class).nodes()).isEqualTo(nodes);
  }

  @Test
  void theBandsAreThoseOfTheNormalDistribution() {
    Map<String, Bands.Band> bands =
        finding(
                solved(example("lq4").option("simulations", "10000").option("length", "51")),
                Bands.class)
            .bands();
    Map.of("x1", 0.1000, "x2", 0.2384)
        .forEach(
            (state, deviation) ->
                assertThat(
                        (bands.get(state).p95()[50] - bands.get(state).p5()[50]) / (2 * 1.644854))
                    .isCloseTo(deviation, withinPercentage(4)));
  }

  @Test
  void theRuleHasTheChainsAsItsLastAxes() {
    FeedbackRule rule = finding(solved(example("income")), FeedbackRule.class);
    assertThat(rule.states().keySet()).containsExactly("a", "y");
    assertThat(rule.controls().get("c")[0]).isCloseTo(0.5, within(1e-12));
    assertThat(rule.controls().get("c")[1]).isBetween(0.9, 1.0);
    assertThat(finding(solved(example("rbc")), FeedbackRule.class).controls().get("s"))
        .hasSize(505)
        .matches(all -> DoubleStream.of(all).allMatch(s -> Math.abs(s - 0.95 / 3) < 1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"smolyak", "complete", "spline"})
  void everyBasisIsWithinItsOwnEstimate(String basis) {
    Result result =
        Solver.solve(
            example("brock-mirman")
                .option("basis", basis)
                .option("max_nodes", "700")
                .option("simulations", "10")
                .build());
    Approximation fit = finding(result, Approximation.class);
    assertThat(fit.basis()).isEqualTo(basis);
    assertThat(result.objective()).isCloseTo(-25.33357186, within(fit.error() + 1e-8));
    assertThat(fit.error()).isLessThan(0.05);
    assertThat(result.warnings().isEmpty()).isEqualTo(result.stop().equals("converged"));
  }

  /** From a value of 0 it is best to consume without end, until capital is negative. */
  @Test
  void consumptionAsTheControlDoesNotUseUpTheCapital() {
    Result result =
        solved(
            job(
                "periods inf",
                "control c in [0.01, 10]",
                "state k = 0.15 over [0.1, 0.3]",
                "state z = 0 over [-0.15, 0.15]",
                "shock e ~ normal(0, 0.007)",
                "next z = 0.95 * z + e",
                "next k = exp(z) * k^0.36 - c",
                "maximize sum(0.99^t * ln(c))"));
    assertThat(value(result, "c"))
        .isCloseTo((1 - 0.36 * 0.99) * Math.pow(0.15, 0.36), within(1e-7));
  }

  @Test
  void aPersistentEconomyWithoutShocksEqualsALongPath() {
    String economy =
        "control c in [0.5, 10] guess 2\nnext k = k^0.36 + 0.975 * k - c\nmaximize sum(0.98^t * -1 / c)\n";
    assertThat(solved(job("periods inf", "state k = 20 over [10, 50]", economy)).objective())
        .isCloseTo(
            solved(job("periods 1200", "state k = 20 in [1, inf]", economy).method("local"))
                .objective(),
            within(1e-5));
  }

  /** The lake has two steady states, so the value has a kink between their basins. */
  @Test
  void aLakeWithTwoBasinsEqualsALongPath() {
    String lake =
        "control u in [0.001, 1]\nnext x = 0.48 * x + u + x^2 / (1 + x^2)\nmaximize sum(0.97^t * (ln(u) - 0.7 * x^2))\n";
    assertThat(solved(job("periods inf", "state x = 0.3 over [0, 3]", lake)).objective())
        .isCloseTo(solved(job("periods 600", "state x = 0.3", lake)).objective(), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(u * b^t)",
        "sum(exp(ln(b) * t) * u)",
        "sum(u / (1 / b)^t)",
        "2 * sum(0.5 * R * u)",
        "sum(R * u / 4) + sum(u * R * 0.75)"
      })
  void theDiscountMayBeWrittenInAnyWay(String objective) {
    Result result =
        solved(
            job(
                "periods inf",
                "param b = 0.9",
                "R = b^t",
                "control v in [0, 1]",
                "state x = 1 over [0, 2]",
                "next x = 0.5 * x",
                "u = x + v",
                "maximize " + objective));
    assertThat(result.objective()).isCloseTo(1 / (1 - 0.45) + 10, within(1e-9));
  }

  /** The value x'Px + d of a random regulator, by iterating the Riccati equation. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
  void onARegulatorTheErrorIsWithinTenEstimates(int seed) {
    Random random = new Random(seed * 7919L);
    int n = 1 + seed % 4;
    double b = 0.85 + 0.13 * random.nextDouble();
    double deviation = 0.3 * random.nextDouble();
    RealMatrix a = MatrixUtils.createRealMatrix(n, n);
    RealMatrix push = MatrixUtils.createRealMatrix(n, 1);
    RealVector start = new ArrayRealVector(n);
    List<String> lines =
        new ArrayList<>(
            List.of(
                "periods inf",
                "control u",
                "shock e ~ normal(0, " + deviation + ")",
                "minimize sum(" + b + "^t * (u^2 + " + Problems.sum(n, "x#^2") + "))"));
    for (int i = 0; i < n; i++) {
      push.setEntry(i, 0, random.nextGaussian());
      start.setEntry(i, random.nextDouble() - 0.5);
      String next =
          "next x" + (i + 1) + " = " + push.getEntry(i, 0) + " * u" + (i == 0 ? " + e" : "");
      for (int j = 0; j < n; j++) {
        a.setEntry(i, j, random.nextGaussian() * 0.7 / Math.sqrt(n));
        next += " + " + a.getEntry(i, j) + " * x" + (j + 1);
      }
      lines.addAll(
          List.of(next, "state x" + (i + 1) + " = " + start.getEntry(i) + " over [-3, 3]"));
    }
    RealMatrix p = MatrixUtils.createRealMatrix(n, n);
    for (int step = 0; step < 3000; step++) {
      RealMatrix cross = push.transpose().multiply(p).multiply(a).scalarMultiply(b);
      double curvature = 1 + b * push.transpose().multiply(p).multiply(push).getEntry(0, 0);
      p =
          MatrixUtils.createRealIdentityMatrix(n)
              .add(a.transpose().multiply(p).multiply(a).scalarMultiply(b))
              .subtract(cross.transpose().multiply(cross).scalarMultiply(1 / curvature));
      p = p.add(p.transpose()).scalarMultiply(0.5);
    }
    Result result = solved(job(String.join("\n", lines)).option("simulations", "50"));
    assertThat(result.objective())
        .isCloseTo(
            start.dotProduct(p.operate(start))
                + b / (1 - b) * deviation * deviation * p.getEntry(0, 0),
            within(10 * finding(result, Approximation.class).error()));
  }

  @Test
  void aBoxThatStopsTheStateIsWarnedOf() {
    Job job =
        Job.of(
                new ModelSource(
                    "small",
                    Problems.example("recursive/income.model")
                        .text()
                        .replace("[0, 4]", "[0, 0.3]")))
            .set("r", 0.03)
            .build();
    assertThat(Solver.solve(job).warnings())
        .singleElement()
        .asString()
        .contains("leaves its box", "most often a");
  }

  @Test
  void theQuadraturesErrorOnAKinkIsWarnedOf() {
    Result result =
        Solver.solve(
            job(
                    "periods inf",
                    "control a in [0, 1]",
                    "state w = 1 over [0, 3]",
                    "shock e ~ normal(0, 0.1)",
                    "next w = 0.1 + 0.9 * w + e",
                    "maximize sum(0.9^t * (a * w + 1 - a))")
                .build());
    assertThat(result.warnings()).singleElement().asString().contains("may be off", "quadrature");
  }

  @Test
  void anInfiniteValueDiverges() {
    Result result =
        Solver.solve(
            job(
                    "periods inf",
                    "control u in [0, 1]",
                    "state x = 0.5 over [-1, 1]",
                    "next x = 2 * x",
                    "minimize sum(0.9^t * (x^2 + u^2))")
                .build());
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.stop()).isEqualTo("diverged");
  }

  @Test
  void aNodeWithNoFeasibleControlIsNamed() {
    Result result = Solver.solve(example("income").set("c", 0.6).build());
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.message()).contains("a = 0, y = 0.5", "'saved >= 0'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lq4", "income"})
  void aRunThatIsRestoredAtEveryStepHasTheSameBits(String name) {
    Job job = example(name).option("simulations", "20").option("max_nodes", "401").build();
    assertThat(Problems.bits(Problems.solveWithRestores(job)))
        .isEqualTo(Problems.bits(Solver.solve(job)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30, 300})
  void aRunThatIsStoppedWarns(int evaluations) {
    Result result = Solver.solve(example("rbc").evaluations(evaluations).build());
    assertThat(result.status() == Status.FAILED || !result.warnings().isEmpty()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    maximize sum(u) | test:5 | not discounted
    maximize sum(0.9^t * u + x) | test:5 | one discounted sum
    maximize sum(u / (1 + t)) | test:5 | one discounted sum
    maximize sum(0.9^t * u) / sum(0.9^t) | test:5 | one discounted sum
    maximize sum(0.9^t * u) + final(x) | test:5 | 'final'
    SUM; state y = 0; next y = y | test:6 | has no box
    SUM; state y = 3 over [0, 1]; next y = y | test:6 | outside its box
    SUM; state y = 0 over [0, 1]; next y = 0.9^t | test:7 | cannot depend on t
    shock e ~ normal(0, 1); maximize sum(0.9^t * u * e) | test:6 | the payoff cannot
    SUM; shock e ~ normal(0, 1); require u >= e | test:7 | a constraint cannot
    SUM; require x >= 0.5 | test:6 | next(a) >= 0
    SUM; shock e ~ normal(0, -1) | test:6 | standard deviation of -1
    SUM; shock e ~ uniform(0, 1) | test:6 | a shock is normal
    SUM; shock e[i] ~ normal(0, 1) for i in 1..5 | test:6 | limit of 4
    SUM; state y[i] = 0 over [0, 1] for i in 1..8 | test:6 | limit of 8
    SUM; chain y = 1 among [1, 2] with probabilities [[1, 0]] | test:6 | 1 rows
    SUM; chain y = 1 among [1, 2] with probabilities [[1, 0], [1]] | test:6 | has 1 probabilities
    SUM; chain y = 1 among [1, 2] with probabilities [[1, 0], [2, -1]] | test:6 | negative
    SUM; chain y = 1 among [1, 2] with probabilities [[1, 0], [0.5, 0.5001]] | test:6 | adds up to 1.0001
    SUM; chain y = 3 among [1, 2] with probabilities [[1, 0], [0, 1]] | test:6 | not among
    SUM; chain y[i] = 1 among [1, 2] with probabilities [[1, 0], [0, 1]] for i in 1..8 | test:6 | limit of 200
    SUM; event h with probability 0.1 | test:6 | cannot have an event
    SUM; integer n in [0, 1] | test:6 | only real controls
    SUM; report total = sum(u) | test:6 | only the objective
    """)
  void aMistakeIsNamed(String lines, String place, String cause) {
    assertThatThrownBy(
            () ->
                solved(
                    job(
                        "periods inf",
                        "control u in [0, 1]",
                        "state x = 0 over [0, 1]",
                        "next x = u",
                        lines.replace("SUM", "maximize sum(0.9^t * u)").replace("; ", "\n"))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "e"})
  void aBetterPolicyBeyondTheBoxIsPointedOut(String noise) {
    String model =
        "periods inf\ncontrol i in [0, 1]\nstate k = 1 over [0.5, TOP]\nnext k = 0.9 * k + i + "
            + noise
            + (noise.equals("e") ? "\nshock e ~ normal(0, 0.01)" : "")
            + "\nmaximize sum(0.95^t * (0.15 * ln(k) + 10 / (1 + exp(-8 * (k - 5))) - 2 * i^2))";
    assertThat(Solver.solve(Problems.job(model.replace("TOP", "2")).build()).warnings())
        .anyMatch(
            warning ->
                warning.startsWith("This is not the optimum") && warning.contains("takes k out"));
    if (noise.equals("0")) {
      Result wide = Solver.solve(Problems.job(model.replace("TOP", "11")).build());
      assertThat(wide.objective()).isCloseTo(129.523, within(1e-2));
      assertThat(wide.warnings()).noneMatch(warning -> warning.contains("box,"));
    }
  }

  @Test
  void aStateThatIsHeldBackByTheSideOfItsBoxIsPointedOut() {
    Job.Builder cake =
        Problems.job(
            "periods inf",
            "control c in [0.0001, 10]",
            "state W = 1 over [0.1, 1]",
            "next W = W - c",
            "require c <= W",
            "maximize sum(0.95^t * sqrt(c))");
    assertThat(Solver.solve(cake.build()).warnings())
        .anyMatch(warning -> warning.contains("widen its 'over'"))
        .noneMatch(warning -> warning.contains("Narrowing"));
  }
}
