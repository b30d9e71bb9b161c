package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against values that were computed apart from this project. */
class Dice1994Test {
  private static Evaluation evaluate(
      Map<String, Double> settings, double mu, double muRise, double s, double sRise) {
    double[] abatement = IntStream.range(0, 47).mapToDouble(t -> mu + muRise * t / 46).toArray();
    double[] savings = IntStream.range(0, 47).mapToDouble(t -> s + sRise * t / 46).toArray();
    return Model.compile(ModelSource.builtIn("dice-1994"), settings)
        .evaluate(Map.of("mu", abatement, "s", savings));
  }

  @ParameterizedTest
  @CsvSource({
    "0.2, 0, 0.2, 0, 26374.35135418, 2115, 26382.52354749, 26368.56565340",
    "0, 0, 0.25, 0, 26159.23648119, 2085, 26178.50129567, 26155.01220308",
    "1, 0, 0.2, 0, 24640.18738189, 0, 24640.18738189, 24640.51380000",
    "0, 1, 0.3, -0.2, 25895.40628863, 2105, 25906.30543256, 25888.12718001"
  })
  void checkValues(
      double mu,
      double muRise,
      double s,
      double sRise,
      double welfare,
      double collapse,
      double harmless,
      double mean) {
    Evaluation headline = evaluate(Map.of(), mu, muRise, s, sRise);
    assertThat(headline.objective()).isCloseTo(welfare, within(1e-7));
    assertThat(headline.dateOf("collapsed").orElse(0)).isEqualTo(collapse);
    assertThat(evaluate(Map.of("theta3", 0.0), mu, muRise, s, sRise).objective())
        .isCloseTo(harmless, within(1e-7));
    DoubleStream states =
        DoubleStream.of(2.2, 3.0, 3.6, 4.2, 5.0)
            .map(each -> evaluate(Map.of("sensitivity", each), mu, muRise, s, sRise).objective());
    assertThat(states.average().orElseThrow()).isCloseTo(mean, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "K, 420.199177",
    "M, 1769.61092",
    "T, 4.7930636",
    "P, 1067.6846",
    "Y, 143.095593",
    "u, 67.2711691"
  })
  void traceInPeriodTwenty(String name, double expected) {
    assertThat(evaluate(Map.of(), 0.2, 0, 0.2, 0).quantity(name).values()[20])
        .isCloseTo(expected, withinPercentage(1e-6));
  }
}
