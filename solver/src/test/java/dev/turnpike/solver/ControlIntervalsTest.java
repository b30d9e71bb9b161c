package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holding controls constant within intervals must not pass for the optimum in continuous time. */
class ControlIntervalsTest {
  /** The optimum is the root of stock / 2 rate, but for a tail below 1e-20. */
  private static Job.Builder mine(String horizon, double stock, double rate) {
    return Problems.job(
        horizon,
        "state S = " + stock + " in [0, inf]",
        "control q in [0, 1000]",
        "rate S = -q",
        "discount " + rate,
        "maximize integral(sqrt(q))");
  }

  @ParameterizedTest
  @CsvSource({"100, 1, 2", "500, 100, 0.05"})
  void defaultIntervalsAreRefinedUntilTheAnswerHolds(int horizon, double stock, double rate) {
    Result result = Solver.solve(mine("until " + horizon, stock, rate).build());
    assertThat(result.objective()).isCloseTo(Math.sqrt(stock / (2 * rate)), withinPercentage(0.1));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aChosenStepThatLeavesTooFewIsWarnedOf() {
    assertThat(Solver.solve(mine("until 500 step 5", 100, 0.05).build()).warnings())
        .singleElement()
        .asString()
        .contains("too few", "--option intervals=400 --option time_step=1.25");
  }

  @Test
  void chosenIntervalsAreKeptWithoutAWarning() {
    Result result = Solver.solve(mine("until 500", 100, 0.05).option("intervals", "100").build());
    assertThat(result.objective()).isCloseTo(31.5408, within(1e-4));
    assertThat(result.warnings()).isEmpty();
  }
}
