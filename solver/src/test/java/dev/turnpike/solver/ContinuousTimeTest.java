package dev.turnpike.solver;

import static dev.turnpike.solver.GrowthTest.detail;
import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.InputException;
import dev.turnpike.solver.run.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Continuous models as users write them, with no guess, no {@code steady} line and no grid. */
class ContinuousTimeTest {
  private static Result solve(String lines) {
    return Solver.solve(job(lines.split(" / ", -1)).build());
  }

  /** A slash with spaces around it stands for a line end. The values are closed forms. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          state x = 0.1 / control u in [-0.5, 3] / rate x = x + u - 1 / discount 0.1 / minimize integral((x - 1)^2 + u^2); 1.88674225; 0.005
          state x = 0.1 / control u in [-1, 2] / rate x = x + u^3 - 1 / discount 0.1 / minimize integral((x - 1)^2 + u^6); 1.88674225; 0.005
          state x = 0 / control u in [-1, 1] / rate x = u / discount 0.1 / minimize integral((x - 1)^2) / option horizon = 2; 0.32516393; 0.005
          state W = 1 in [0, 1] / control c in [0, 1] / rate W = -c / discount 0.1 / maximize integral(sqrt(c)); 2.23606798; 0.05
          """)
  @Slow
  void theEstimateIsNearTheContinuousValue(String lines, double value, double within) {
    assertThat(detail(solve(lines), "accuracy", "estimate")).isCloseTo(value, within(within));
  }

  @Test
  void aPoorEconomyIsSolvedThoughHardlyAnyRandomControlsAreFeasible() {
    String ramsey =
        "state k = 0.01 in [0, inf] / control c in [0.001, 0.3] / rate k = (0.2 * k^0.24 - 0.0075 * k - c)/1.0075 / discount 0.0125"
            + " / step 1.0075/0.0075 * (1 - 1.0075^(-dt)) / maximize integral(ln(c)) / option intervals = 35 / option horizon = 350 / option stable_root = ln(0.972)";
    assertThat(solve(ramsey).objective()).isCloseTo(-139.57121640, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rate x = y / rate y = u / v = 0",
        "rate x = u + v / rate y = u - v + x / control v in [-5, 5]"
      })
  void statesWithNoControlOfTheirOwnAreHeldStillInTheTail(String rates) {
    Result result =
        solve(
            "state x = 1 / state y = 0 / control u in [-5, 5] / discount 0.1 / minimize integral(x^2 + y^2 + u^2 + v^2) / "
                + rates);
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(detail(result, "steady_state", "stable_root")).isLessThan(-0.5);
    assertThat(detail(result, "steady_state", "final_distance")).isLessThan(1e-2);
    assertThat(detail(result, "accuracy", "estimate"))
        .isCloseTo(detail(result, "accuracy", "tracked"), withinPercentage(2));
  }

  @Test
  void aControlSitsExactlyOnABoundThatBinds() {
    Result result =
        solve(
            "state k = 9 / control i in [0, 3] / rate k = i - 0.1 * k / discount 0.05 / maximize integral(ln(k^0.3 - i))");
    assertThat(result.best().orElseThrow().quantity("i").values()).startsWith(0, 0, 0);
  }

  @Test
  void aStateCanBeForecast() {
    Result result =
        solve(
            "state k = 1 in [0.01, inf] / control c in [0.01, 3] / forecast K of k / rate k = k^0.3 * K^0.2 - 0.1 * k - c / discount 0.05 / maximize integral(ln(c))");
    double[] capital = result.best().orElseThrow().quantity("k").values();
    assertThat(capital[capital.length - 1])
        .as("where the private return, 0.3 / sqrt(k), is 0.15")
        .isCloseTo(4, within(0.05));
    assertThat(detail(result, "equilibrium", "planner")).isGreaterThan(result.objective() + 1);
  }

  @Test
  void anEquilibriumThatPlainIterationWouldCircleIsFound() {
    Result result =
        solve(
            "state x = 1 / control u in [-1, 1] / control w in [0, 1] / forecast z of w / rate x = u / discount 0.05 / minimize integral(x^2 + u^2 + (w - 1.5 + 2 * z)^2)");
    assertThat(result.best().orElseThrow().quantity("w").value()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void eulerOvershootIsPointedOut() {
    Result result =
        solve(
            "state x = 1 in [-100, 100] / control u in [0, 1] / rate x = u - x / discount 0.1 / maximize integral(x^2) / option grid = \"optimized\" / option intervals = 2 / option horizon = 10");
    assertThat(result.objective()).as("above the true optimum, 10").isGreaterThan(40);
    assertThat(result.warnings())
        .anyMatch(warning -> warning.contains("concave"))
        .anyMatch(warning -> warning.contains("being exploited"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          state k = 1 in [0, inf] / control c in [0.001, 1000] / rate k = 0.1 * k - c / discount 0.05 / maximize integral(ln(c)); no steady state
          state x = 1 / control u in [-1, 1] / rate x = u / discount 0.01 * u - 0.05 / minimize integral(x^2 + u^2); discount rate is not positive
          state x = 1 / control u in [-1, 1] / control w in [0, 1] / forecast z of w / rate x = u / discount 0.05 / minimize integral(x^2 + (w - if(z > 0.5, 0.2, 0.8))^2); does not converge
          """)
  void whereThereIsNoAnswerThereIsAMessageAndNoNumber(String lines, String message) {
    Result result = solve(lines);
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message()).contains(message);
    assertThat(result.best()).isEmpty();
    assertThat(result.progress()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          rate x = 2 + u / discount 0.1; 4:1; no steady state
          rate x = u - x + t / discount 0.1; 4:10; no steady state
          rate x = u / discount 0; 5:10; not positive
          rate x = u - x / discount 0.1 / steady u = 2 * x; 6:12; does not hold x still
          rate x = u / discount 0.1 / steady v = 0; 6:8; not a control
          rate x = u / discount 0.1 / next x = 1; 6:6; cannot be mixed
          rate x = u / discount 0.1 / state y = 1; 6:7; has no 'rate'
          rate x = u / discount 0.1 / option intervalls = 3; 6:8; Did you mean 'intervals'
          rate x = u / discount 0.1 / option intervals = 0; 6:8; from 1 to
          rate x = u / discount 0.1 / forecast z of uu; 6:15; unknown name 'uu'
          next x = u / discount 0.1; 5:1; continuous time
          """)
  void aWrongModelIsRefusedAtItsLine(String lines, String place, String message) {
    assertThatThrownBy(
            () ->
                solve(
                    "state x = 0.5 / control u in [-1, 1] / minimize integral(x^2 + u^2) / "
                        + lines))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test:" + place)
        .hasMessageContaining(message);
  }

  @Test
  void aMethodThatCannotFindAnEquilibriumSaysSo() {
    assertThatThrownBy(() -> Study.of(GrowthTest.job("lucas", "grid=uniform").method("de").build()))
        .hasMessageContaining("solution=planner");
    assertThatThrownBy(
            () -> Study.of(GrowthTest.job("ramsey", "grid=uniform").method("equilibrium").build()))
        .hasMessageContaining("needs a forecast");
  }
}
