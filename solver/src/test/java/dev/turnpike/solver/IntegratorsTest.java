package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.DataFile;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import dev.turnpike.model.findings.Findings;
import dev.turnpike.model.findings.StandardErrorReport;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stiff equations, free final times, and equations fitted to data. */
class IntegratorsTest {
  private static double end(String text, String step) {
    return Model.compile(
            new ModelSource("m", text),
            Map.of(),
            Map.of("integrator", "implicit", "time_step", step))
        .evaluate(Map.of())
        .objective();
  }

  @Test
  void theImplicitMethodHasOrderThreeWhereRatesDependOnTime() {
    String text =
        "until 2\nstate x = 1\nstate y = 0\ng = cos(t)\nrate x = g * x\nrate y = x * g - y + exp(sin(t)) - 1\nminimize final(x + y)";
    double exact = 2 * Math.exp(Math.sin(2)) - 1;
    assertThat((end(text, "0.02") - exact) / (end(text, "0.01") - exact)).isCloseTo(8, within(0.5));
  }

  /**
   * Robertson's reactions start with no sign of their stiffness. The value is Hairer and Wanner's.
   */
  @Test
  void stiffEquationsTakeLongSteps() {
    String text =
        """
      until 40
      state a = 1
      state b = 0
      state c = 0
      rate a = -0.04 * a + 1e4 * b * c
      rate b = 0.04 * a - 1e4 * b * c - 3e7 * b^2
      rate c = 3e7 * b^2
      minimize final(a)
      """;
    assertThat(end(text, "0.2")).isCloseTo(0.7158270687, within(2e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rk4", "implicit"})
  void aFreeFinalTimeGivesRealDates(String integrator) {
    Result result =
        Solver.solve(
            Problems.job(
                    "variable T in [0, inf]",
                    "until T",
                    "state v = 0",
                    "rate v = 2 * t",
                    "maximize final(v) * exp(-0.1 * T)")
                .option("integrator", integrator)
                .build());
    assertThat(result.objective()).isCloseTo(400 * Math.exp(-2), within(1e-9));
    double[] dates = result.best().orElseThrow().dates();
    assertThat(dates).hasSize(201);
    assertThat(dates[200]).isCloseTo(20, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rk4", "implicit"})
  void aFittedEquationAgreesWithItsClosedForm(String integrator) {
    DataFile data = new DataFile("d.csv", "t,y\n2,NA\n2.25,8.9\n3,6.2\n3,5.8\n6,1.5\n10,0.1");
    String head = "data \"d.csv\"\nvariable k in [0, 2]\nminimize sum((y - x)^2 when known(y))\n";
    Result closed =
        Solver.solve(
            Job.of(new ModelSource("m", head + "x = 10 * exp(-k * (t - 2))").withData(data))
                .option("standard_errors", "true")
                .build());
    Result integrated =
        Solver.solve(
            Job.of(new ModelSource("m", head + "state x = 10\nrate x = -k * x").withData(data))
                .option("standard_errors", "true")
                .option("integrator", integrator)
                .build());
    assertThat(integrated.objective()).isCloseTo(closed.objective(), withinPercentage(1e-2));
    assertThat(error(integrated)).isCloseTo(error(closed), withinPercentage(1e-2));
    assertThat(integrated.best().orElseThrow().dates()).containsExactly(2, 2.25, 3, 3, 6, 10);
  }

  private static double error(Result result) {
    return Findings.find(result.details(), StandardErrorReport.class)
        .orElseThrow()
        .values()
        .orElseThrow()
        .get("k");
  }
}
