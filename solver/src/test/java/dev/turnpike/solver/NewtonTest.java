package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.ModelSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The interior-point method, through {@code local}, on the cases that trouble such methods. */
class NewtonTest {
  private static Result solve(String... lines) {
    return Solver.solve(Problems.job(lines).method("local").build());
  }

  @Test
  void itLeavesASaddlePoint() {
    Result result =
        solve("variable a in [-1, 1] guess 0", "variable b in [-1, 1] guess 0", "minimize a * b");
    assertThat(result.objective()).isEqualTo(-1);
  }

  /** The example of Wächter and Biegler (2000), on which a method without restoration sticks. */
  @Test
  void itGetsPastInconsistentLinearizations() {
    Result result =
        solve(
            "variable a in [-10, 10] guess -2",
            "variable b in [0, 100] guess 3",
            "variable c in [0, 100] guess 1",
            "minimize a",
            "require a^2 - b - 1 == 0",
            "require a - c - 0.5 == 0");
    assertThat(result.objective()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aMinimumTimeWithTerminalEqualitiesIsExactlyBangBang() {
    Result result =
        solve(
            "periods 401",
            "variable T in [0.01, 50]",
            "control u in [-1, 1]",
            "state x = 3",
            "state v = 0",
            "next x = x + T/400 * v + (T/400)^2 / 2 * u",
            "next v = v + T/400 * u",
            "minimize T",
            "require final(x) == 0",
            "require final(v) == 0");
    assertThat(result.objective()).isCloseTo(2 * Math.sqrt(3), within(1e-9));
    double[] u = result.best().orElseThrow().quantity("u").values();
    assertThat(List.of(u[0], u[198], u[201], u[399])).containsExactly(-1.0, -1.0, 1.0, 1.0);
  }

  /** Extraction falls by the square of the discount factor, here over six orders of size. */
  @Test
  void controlsAreRightWhereTheirWeightIsTiny() {
    Result result =
        solve(
            "periods 150",
            "control q in [0, 1e6]",
            "state S = 1e6",
            "next S = S - q",
            "maximize sum(0.95^t * sqrt(q))",
            "require S - q >= 0");
    double[] q = result.best().orElseThrow().quantity("q").values();
    for (int t = 1; t < q.length; t++) {
      assertThat(q[t] / q[t - 1]).as("period %d", t).isCloseTo(0.95 * 0.95, within(1e-6));
    }
  }

  @Test
  void aStaticModelWithThousandsOfDecisionsAndADenseSum() {
    Result result =
        solve(
            "variable x[i] in [0.001, 10] for i in 1..2000",
            "maximize sum(i * ln(x[i]) for i in 1..2000)",
            "require sum(x[i] for i in 1..2000) <= 2000 * 2001 / 2 / 400");
    assertThat(Problems.value(result, "x[1]")).isCloseTo(1 / 400.0, within(1e-10));
    assertThat(Problems.value(result, "x[2000]")).isCloseTo(5, within(1e-8));
  }

  /**
   * Welfare is concave and rising in the limit, so each value lies above the chord of its
   * neighbours. A descent that stopped short would break that.
   */
  @Test
  void diceIsRightAtEveryLimitOnWarming() {
    assertThat(diceLimitedTo(2.841900895773187)).isCloseTo(4484.2067, within(1e-4));
    double[] welfare = new double[128];
    for (int i = 0; i < welfare.length; i++) {
      welfare[i] = diceLimitedTo(2.4 + 1.6 * i / (welfare.length - 1));
    }
    assertThat(welfare).isSorted();
    for (int i = 1; i + 1 < welfare.length; i++) {
      assertThat(welfare[i]).as("limit %d", i).isGreaterThan((welfare[i - 1] + welfare[i + 1]) / 2);
    }
  }

  private static double diceLimitedTo(double warming) {
    Job.Builder job = Job.of(ModelSource.builtIn("dice-2016r")).set("max_temperature", warming);
    Result result = Solver.solve(job.method("local").build());
    assertThat(result.stop()).as("limit %s", warming).isEqualTo("converged");
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    return result.objective();
  }

  @ParameterizedTest
  @ValueSource(strings = {"unstable", "no-start", "chenery", "catmix"})
  void aRestoreAtEveryStepChangesNoBit(String name) {
    Job job = Job.of(Problems.file(name)).method("local").build();
    assertThat(Problems.bits(Problems.solveWithRestores(job)))
        .isEqualTo(Problems.bits(Solver.solve(job)));
  }

  @Test
  void aPathThatNeedsEveryDigitComesWithAWarning() {
    Result result =
        solve(
            "periods 200",
            "state x = 1",
            "control u in [-10, 10]",
            "next x = 1.5 * x + u",
            "minimize sum(x^2 + u^2)");
    assertThat(result.objective()).isCloseTo(2.63019932235, within(1e-9));
    assertThat(result.warnings()).singleElement().asString().contains("15th digit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "maximize sum(u); require k >= 0 | INFEASIBLE | 'k >= 0' is missed by 4 at year 2009",
        "y = ln(k); maximize sum(y + u) | FAILED | y is infinite at year 2005",
        "variable a in [0, 1]; minimize ln(a) + sum(u) | FAILED | falls without limit towards a = 0"
      })
  void aModelThatCannotBeSolvedEndsWithTheCause(String lines, Status status, String cause) {
    Result result =
        solve(
            "periods 10 from 2000 step 1",
            "control u in [0, 1]",
            "state k = 5",
            "next k = k - 1 - u",
            lines.replace("; ", "\n"));
    assertThat(result.status()).isEqualTo(status);
    assertThat(result.message()).contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"minimize 1 / (x - 0.7123)^3", "maximize tan(x)", "minimize ln(abs(x^2 - 2))"})
  void aPoleIsRefusedOnEitherSide(String objective) {
    Result result =
        Solver.solve(Job.of(new ModelSource("pole", "variable x in [0, 2]\n" + objective)).build());
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message()).contains("unbounded");
  }

  @Test
  void aJumpBesideTheAnswerIsNoPole() {
    Result result = Solver.solve(Job.of(Problems.DICE).set("sensitivity", 2.5).build());
    assertThat(result.objective()).isCloseTo(26435.3959229, within(1e-6));
  }
}
