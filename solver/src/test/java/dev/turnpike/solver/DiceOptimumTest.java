package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.Evaluation;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against optima that were computed apart from this project. */
class DiceOptimumTest {
  private static final double OPTIMUM = 26403.9887618;

  @Test
  void autoFindsTheHeadlineOptimumOnThirtySeeds() {
    List<Result> results =
        LongStream.rangeClosed(1, 30)
            .parallel()
            .mapToObj(seed -> Solver.solve(Job.of(Problems.DICE).seed(seed).build()))
            .toList();
    for (Result result : results) {
      Evaluation best = result.best().orElseThrow();
      assertThat(best.objective()).isCloseTo(OPTIMUM, within(1e-6));
      assertThat(best.dateOf("collapsed")).hasValue(2135);
      assertThat(best.quantity("P").values()[16]).isLessThan(840 - 1e-9);
      assertThat(best.quantity("mu").values()).endsWith(0, 0);
      assertThat(best.quantity("s").values()).endsWith(0.01);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0.03, 26410.9089821",
    "0.005, 0.03, 26408.1234686",
    "0.06, 0.01, 142469.2876593",
    "0.03, 0.03, 26402.6509996"
  })
  void autoFindsTheOtherOptima(double theta3, double preference, double optimum) {
    for (long seed = 1; seed <= 2; seed++) {
      Job job =
          Job.of(Problems.DICE)
              .set("theta3", theta3)
              .set("time_preference", preference)
              .seed(seed)
              .build();
      assertThat(Solver.solve(job).objective()).isCloseTo(optimum, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"700, 26392.60", "750, 26398.00", "800, 26401.36"})
  void theOptimumMovesWithTheThreshold(double threshold, double optimum) {
    assertThat(
            Solver.solve(Job.of(Problems.DICE).set("threshold_ppm", threshold).build()).objective())
        .isCloseTo(optimum, within(0.005));
  }

  /** Beyond 150 decades the discount factor is below 1e-19, so the optimum no longer changes. */
  @Test
  void aMuchLongerHorizonHasTheSameOptimum() {
    DoubleUnaryOperator optimum =
        horizon ->
            Solver.solve(Job.of(Problems.DICE).method("local").set("horizon", horizon).build())
                .objective();
    assertThat(optimum.applyAsDouble(600)).isCloseTo(optimum.applyAsDouble(150), within(1e-6));
  }
}
