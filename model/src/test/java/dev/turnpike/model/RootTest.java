package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Problem;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RootTest {
  private static final String LAMBERT =
      """
      periods 3
      control y in [-1, 60]
      root z in [0, 3] of product - y - t
      product = z * grown
      grown = exp(z)
      minimize sum(z + ln(grown))
      """;

  @Test
  void aRootIsExactAndDefinitionsInsideItsResidualTakeItsValue() {
    Evaluation result =
        Models.compile(LAMBERT).evaluate(Map.of("y", new double[] {1, Math.E - 1, 50}));

    assertThat(result.quantity("z").value())
        .as("the omega constant")
        .isCloseTo(0.5671432904097838, within(2e-16));
    assertThat(result.quantity("product").values())
        .containsExactly(new double[] {1, Math.E, 52}, within(1e-13));
    assertThat(result.objective())
        .isCloseTo(2 * DoubleStream.of(result.quantity("z").values()).sum(), within(1e-14));
  }

  @Test
  void withoutARootTheBetterEndIsTakenAndTheResidualIsAViolation() {
    Evaluation result = Models.compile(LAMBERT).evaluate(Map.of("y", new double[] {-0.25, 0, 0}));
    assertThat(result.quantity("z").value()).isZero();
    assertThat(result.violation()).isEqualTo(0.25);
    assertThat(result.trouble()).contains("'z' has a root in [0, 3]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "z * exp(z)",
        "3 * z",
        "sqrt(z) + z^2.5",
        "2^z + log2(1 + z)",
        "ln(1 + z) / (2 + cos(z)) + log1p(z)",
        "tan(z / 3) + atan(z) + tanh(z) + sin(z / 2)",
        "expm1(z) + normcdf(z) + lognormcdf(z)",
        "max(z, 2 * z - 1) + min(z, 5) + abs(z)",
        "if(z > 0.1, z^3, z / 100)",
        "(1 + z)^z"
      })
  void theDerivativeIsTheImplicitOneAndNoLaneDependsOnAnother(String rising) {
    Problem problem =
        Models.problem(
            "variable y in [1.1, 1.4]\nroot z in [0, 3] of " + rising + " - y\nminimize z");
    double[][] points = {{1.25 - 1e-6}, {1.25 + 1e-6}, {1.1}, {1.4}};
    double[][] together = problem.evaluator().evaluate(new Batch.Scores(points));
    double slope =
        problem.evaluator()
            .evaluate(new Batch.Slopes(new double[][] {{1.25}}, new int[] {0}, new double[0]))[0][
            0];
    assertThat(slope).isCloseTo((together[1][0] - together[0][0]) / 2e-6, withinPercentage(1e-5));
    for (int i = 0; i < points.length; i++) {
      assertThat(problem.evaluator().evaluate(Batch.Scores.of(points[i]))[0])
          .containsExactly(together[i]);
    }
  }

  @Test
  void aRootOfKnownTermsIsAConstantAndRootsThatNeedEachOtherAreRefused() {
    assertThat(
            Models.compile("root r in [0, 2] of r^2 - 2\nparam p = r\nminimize p")
                .parameters()
                .get(0)
                .value())
        .isCloseTo(Math.sqrt(2), within(3e-16));
    assertThatThrownBy(
            () ->
                Models.compile(
                    "root a in [0, 1] of a - b\nroot b in [0, 1] of a + b - 1\nminimize a"))
        .hasMessageContaining("a -> b -> a");
  }
}
