package dev.turnpike.solver;

import static dev.turnpike.solver.Problems.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.turnpike.model.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertaintyTest {
  private static Uncertainty states(
      Map<String, List<Double>> lists, OptionalDouble learning, boolean perfect) {
    return new Uncertainty(lists, List.of(), Map.of(), 0, learning, perfect);
  }

  @Test
  @Slow
  void fiveSensitivitiesEachWithItsOwnCollapse() {
    Result result =
        Solver.solve(
            Job.of(Problems.DICE)
                .uncertain(Uncertainty.of(Map.of("sensitivity", List.of(2.2, 3.0, 3.6, 4.2, 5.0))))
                .build());
    assertThat(result.objective()).isCloseTo(26397.2658381, within(1e-3));
    assertThat((List<?>) result.details().get("states")).hasSize(5);
  }

  @Test
  void learningIsWorthSomethingAndKnowingAtOnceIsWorthMore() {
    Map<String, List<Double>> lists = Map.of("sensitivity", List.of(2.5, 4.5));
    Result blind =
        Solver.solve(
            Job.of(Problems.DICE).uncertain(states(lists, OptionalDouble.empty(), true)).build());
    Result learning =
        Solver.solve(
            Job.of(Problems.DICE).uncertain(states(lists, OptionalDouble.of(2045), false)).build());
    double informed =
        (Double) ((Map<?, ?>) blind.details().get("perfect_information")).get("objective");
    assertThat(learning.objective()).isStrictlyBetween(blind.objective(), informed);
    Map<String, double[]> decisions = learning.best().orElseThrow().decisions();
    assertThat(Arrays.mismatch(decisions.get("mu[1]"), decisions.get("mu[2]")))
        .as("the period of 2045")
        .isEqualTo(8);
  }

  @Test
  void weightsCountAndAConstraintHoldsInEveryState() {
    Uncertainty rows =
        new Uncertainty(
            Map.of(),
            List.of(Map.of("a", 1.0, "weight", 0.25), Map.of("a", 3.0, "weight", 0.75)),
            Map.of(),
            0,
            OptionalDouble.empty(),
            false);
    Result result =
        Solver.solve(
            job(
                    "param a = 0",
                    "variable x in [0, 9]",
                    "variable y in [0, 9]",
                    "minimize (x - a)^2 + y",
                    "require y >= a")
                .uncertain(rows)
                .build());
    assertThat(Problems.value(result, "x")).isCloseTo(2.5, within(1e-9));
    assertThat(Problems.value(result, "y")).isCloseTo(3, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "normal(3, 0.5); 3",
        "uniform(1, 2); 1.5",
        "lognormal(0, 0.5); 1.1331",
        "triangular(0, 1, 5); 2",
        "beta(2, 6); 0.25",
        "gamma(3, 2); 6"
      })
  void drawsHaveTheMeanOfTheirDistribution(String distribution, double mean) {
    Uncertainty draws =
        new Uncertainty(
            Map.of(), List.of(), Map.of("a", distribution), 512, OptionalDouble.empty(), false);
    Result result =
        Solver.solve(
            job("param a = 0", "variable x in [0, 9]", "minimize (x - a)^2")
                .method("local")
                .uncertain(draws)
                .build());
    assertThat(Problems.value(result, "x")).isCloseTo(mean, withinPercentage(0.1));
  }

  @Test
  void bandsAreQuantilesOverTheStates() {
    List<Double> values = IntStream.rangeClosed(1, 20).mapToObj(i -> (double) i).toList();
    Result result =
        Solver.solve(
            job("periods 2", "param a = 0", "variable x in [0, 1]", "y = a * t", "minimize x")
                .uncertain(Uncertainty.of(Map.of("a", values)))
                .build());
    Map<?, ?> band = (Map<?, ?>) ((Map<?, ?>) result.details().get("bands")).get("y");
    assertThat(band.values().stream().map(path -> ((double[]) path)[1]))
        .containsExactly(1.0, 5.0, 10.0, 15.0, 19.0);
  }
}
