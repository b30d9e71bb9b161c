package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.turnpike.model.front.Form;
import dev.turnpike.model.front.Frontend;
import dev.turnpike.model.text.Options;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lags, next values, guards, and lists that follow the period. */
class PeriodsTest {
  private static Evaluation at(String lines) {
    return Models.compile("periods 4\ncontrol u in [0, 9]\n" + lines.replace(" / ", "\n"))
        .evaluate(Map.of("u", new double[] {1, 2, 3, 4}));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
     before u = 7, 5 / y = lag(u); 7 1 2 3
     before u = 7, 5 / y = lag(u, 3); 5 5 7 1
     y = if(t >= 2, lag(u, 2), -1); -1 -1 1 2
     before y = 8 / y = lag(y) / 2 + u; 5 4.5 5.25 6.625
     event e when u > 1 / before e = 0 / y = e - lag(e); 0 1 0 0
     root z in [0, 9] of 2 * z - u / before z = 0 / y = lag(z); 0 0.5 1 1.5
     state k = 1 / next k = k + u / y = next(k); 2 4 7 11
     param d[1..4] = 5, 6, 7, 8 / y = d[t + 1]; 5 6 7 8
     d[i] = i * u for i in 0..1 / y = if(t < 2, d[t], 9); 0 2 9 9
     """)
  void aQuantityTakesItsValuesFromOtherPeriods(String lines, String values) {
    assertThat(at(lines.replace(" / 2", "/2") + " / minimize sum(y)").quantity("y").values())
        .containsExactly(
            Stream.of(values.split(" ")).mapToDouble(Double::parseDouble).toArray(), within(1e-12));
  }

  @Test
  void aGuardPicksPeriods() {
    assertThat(at("minimize sum(ln(u - 2) when t >= 2)").objective())
        .isCloseTo(Math.log(2), within(1e-15));
    assertThat(at("require u >= 2 when t > 0 / minimize 1").feasible()).isTrue();
    assertThat(at("require u >= 2.5 when t > 0 / minimize 1").violation()).isEqualTo(0.5);
  }

  @Test
  void noNewWordIsReserved() {
    assertThat(
            at("param lag = 1 / param when = 2 / known = 3 / erf = 4 / set = 5 / table = 6 / before = 7 / minimize lag + when + known + erf + set + table + before")
                .objective())
        .isEqualTo(28);
  }

  @Test
  void anIndexThatHidesThePeriodKeepsItsMeaningAndWarns() {
    Frontend.Compiled model =
        Frontend.compile(
            new ModelSource(
                "m",
                """
      periods 5
      param spare = 2
      control u in [0, 1]
      state z = 0
      next z = z + u
      before u = 1
      require u >= 0.5 for t in 1..4
      minimize sum(u)
      """),
            Map.of(),
            Options.NONE,
            Optional.empty(),
            Form.PATH);
    assertThat(model.instance().evaluate(Map.of("u", new double[] {0, 1, 1, 1, 1})).feasible())
        .isFalse();
    assertThat(model.warnings())
        .singleElement()
        .asString()
        .contains("line 7 hides the period", "when");
    assertThat(model.slips().get())
        .satisfiesExactly(
            first -> assertThat(first).contains("parameter 'spare'"),
            second -> assertThat(second).contains("state 'z'"),
            third -> assertThat(third).contains("'before' of line 6"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "state k = 1; require k >= 0; 1",
        "state k = 1 in [0, inf]; require k >= 0; 0",
        "state k = 1; require next(k) >= 0; 0"
      })
  void aStockThatTheLastPeriodCanOverdrawIsASlip(String state, String limit, int slips) {
    String text =
        String.join(
            "\n",
            "periods 3",
            "control c in [0, 1]",
            state,
            "next k = k - c",
            limit,
            "maximize sum(sqrt(c))");
    assertThat(
            Frontend.compile(
                    new ModelSource("test", text),
                    Map.of(),
                    Options.NONE,
                    Optional.empty(),
                    Form.PATH)
                .slips()
                .get())
        .hasSize(slips)
        .allMatch(slip -> slip.endsWith("in [0, inf]"));
  }
}
