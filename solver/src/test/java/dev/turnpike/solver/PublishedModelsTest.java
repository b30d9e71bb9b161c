package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gallery, and other models as their authors would write them. */
class PublishedModelsTest {

  private static Result solve(ModelSource model) {
    return Solver.solve(Job.of(model).build());
  }

  private static void assertSolves(Result result, double value, double tolerance) {
    assertThat(result.status()).isEqualTo(Status.SUCCEEDED);
    assertThat(result.objective()).isCloseTo(value, within(tolerance * Math.abs(value)));
    assertThat(result.warnings()).isEmpty();
  }

  /**
   * The first five values are the published ones, to more digits. A wide tolerance is a grid's
   * error.
   */
  @ParameterizedTest
  @CsvSource({
    "otpop, 4217.79783848, 1e-9",
    "pak, 1075.54713918, 1e-9",
    "chenery, 1058.9198556, 1e-9",
    "chakra, 179.133557865, 1e-9",
    "bifunctional, 10.0941643747, 1e-8",
    "rocket, 1.012836339, 2e-6",
    "cstr, 0.133094, 5e-4",
    "shallow-lake, -75.33989, 3e-4"
  })
  @Slow
  void theGalleryReachesItsValues(String name, double value, double tolerance) {
    assertSolves(solve(Problems.example("published/" + name + ".model")), value, tolerance);
  }

  @ParameterizedTest
  @CsvSource({
    "free-time, 400, 1e-6",
    "whole-control, 7.976, 1e-9",
    "ode-data, 31418.469, 1e-4",
    "functions, 15.7754380205, 1e-8",
    "missing-cells, 0.000188571428571, 1e-9",
    "lag, 2.21, 1e-8"
  })
  void aModelNeedsNoWorkaround(String name, double value, double tolerance) {
    assertSolves(solve(Problems.file(name)), value, tolerance);
  }

  @Test
  void wholeControlsAreProvedOptimalOnceTheirLimitsAreRounded() {
    assertThat(Problems.evidence(solve(Problems.file("whole-control")))).isEqualTo("bound");
    Evaluation over =
        Model.compile(
                new ModelSource("m", "integer n in [0, 9]\nrequire 2 * n <= 5\nmaximize n"),
                Map.of())
            .evaluate(Map.of("n", new double[] {3}));
    assertThat(over.violation()).isEqualTo(1);
  }
}
