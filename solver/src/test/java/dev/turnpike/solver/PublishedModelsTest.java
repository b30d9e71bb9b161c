package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.Model;
import dev.turnpike.model.ModelSource;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hard models whose optima are known. Each file gives its source and its tolerance. */
class PublishedModelsTest {
  @ParameterizedTest
  @CsvSource({
    "rocket, 1.012832007, 3e-7",
    "rocket-continuous, 1.012836339, 2e-6",
    "catmix, -0.04806943203, 1e-6",
    "chakra, 179.133557865, 1e-9",
    "otpop, 4217.79783848, 1e-9",
    "pak, 1075.54713918, 1e-9",
    "chenery, 1058.9198556, 1e-9",
    "camshape, 4.284147122, 1e-9",
    "climate-ramsey, 55.52967145, 2e-8",
    "van-der-pol, 3.162178275, 2e-8",
    "unstable, 2.63019932235, 1e-6",
    "no-start, 0.544755049923, 1e-7",
    "long-limits, -12243.42795, 1e-7",
    "slow-agreement, 24.2553721167, 1e-8"
  })
  void bothDefaultMethodsFindTheOptimumAndReportTheirDecisionsOwnValue(
      String name, double optimum, double tolerance) {
    ModelSource source = Problems.file(name);
    for (String method : new String[] {"auto", "local"}) {
      Result result = Solver.solve(Job.of(source).method(method).build());
      assertThat(result.status()).as(method).isEqualTo(Status.SUCCEEDED);
      assertThat(result.objective())
          .as(method)
          .isCloseTo(optimum, within(tolerance * Math.abs(optimum)));
      assertThat(result.evaluations()).isLessThan(200_000);
      Evaluation again =
          Model.compile(source, Map.of()).evaluate(result.best().orElseThrow().decisions());
      assertThat(again.objective()).isEqualTo(result.objective());
      assertThat(again.feasible()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "climate-ramsey, 500, 55.80725178",
    "climate-ramsey, 5000, 55.83333141",
    "van-der-pol, 500, 2.974252560",
    "van-der-pol, 5000, 2.955911211"
  })
  void longHorizonsTakeFewSteps(String name, int periods, double optimum) {
    Result result =
        Solver.solve(Job.of(Problems.file(name)).set("N", periods).method("local").build());
    assertThat(result.objective()).isCloseTo(optimum, within(2e-8 * optimum));
    assertThat(result.evaluations()).isLessThan(100);
  }
}
