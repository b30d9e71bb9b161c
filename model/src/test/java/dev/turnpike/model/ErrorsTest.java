package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorsTest {
  private static InputException error(String text) {
    return catchThrowableOfType(InputException.class, () -> Models.compile(text));
  }

  @Test
  void anErrorShowsTheFileLineColumnTextAndRemedy() {
    assertThat(error("param theta = 1\nvariable x in [0, 1]\nminimize thetta * x"))
        .hasMessage(
            """
            test.model:3:10: unknown name 'thetta'
                minimize thetta * x
                         ^^^^^^
            Did you mean 'theta'?""");
  }

  /** A slash with spaces around it stands for a line end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          periods 3 / state K = 1 / minimize sum(K); 2:7; has no 'next'; next K =
          periods 3 / state Kap = 1 / next Kpa = 1 / minimize 1; 3:6; not a state; Did you mean 'Kap'
          periods 3 / state K = 1 / K = 2 / minimize 1; 3:1; already declared on line 2; next K
          variable x in [2, 1] / minimize x; 1:15; reversed; lower bound first
          periods 5 / control u in [t, 2] / minimize sum(u); 2:14; reversed at t = 3; lower bound first
          variable x in [inf, inf] / minimize x; 1:15; inf; bound
          integer n in [0.2, 0.8] / minimize n; 1:14; no whole number; Widen
          variable x in [0, 1] / variable y in [0, x] / minimize y; 2:19; cannot depend on decisions; require
          a = b / b = c + 1 / c = a / minimize a; 3:5; a -> b -> c -> a; state
          periods 2 / state x = 1 / next x = sum(x) / minimize final(x); 3:10; circular; running total
          periods 2 / control u in [0, 1] / minimize sum(u - sum(u)); 3:18; depends on decisions; objective
          periods 2 / control u in [0, 1] / minimize u; 3:10; must be one number; sum(...)
          control u in [0, 1] / minimize u; 1:9; no periods; periods 50
          varaible x in [0, 1] / minimize x; 1:1; cannot start with 'varaible'; Did you mean 'variable'
          maximise 1; 1:1; 'maximise'; Write: maximize
          minimize sqrtt(2); 1:10; unknown function; Did you mean 'sqrt'
          periods 2 / control i in [0, 1] / minimize sum(i(-1)); 3:14; unknown function; lag(i)
          periods 2 / control i in [0, 1] / minimize sum(i[t-1]); 3:14; not an indexed family; lag(i)
          periods 2 / control i in [0, 1] / minimize sum(i{t}); 3:15; not part of; lag(x)
          minimize 1 / subject to 1 <= 2; 2:1; 'subject'; require
          periods 2 / control i in [0, 1] / minimize sum(lag(i)); 3:14; before the first period; before i = 0
          periods 2 / control i in [0, 1] / minimize sum(i when i > 0); 3:21; cannot depend on decisions; if(
          periods 2 / control i in [0, 1] / minimize sum(next(i)); 3:19; not a state; lag
          periods 3 / param d[1..3] = 4, 5, 6 / minimize sum(d[t]); 3:14; names no member; t starts at 0
          param d[1..3] = 4, 5 / minimize 1; 1:17; needs 3 values; one for each
          set s = a, b / minimize sum(r for r in s); 2:14; runs over a set; subscript
          minimize (1 + 2; 1:10; never closed; Add ')'
          minimize 2 x; 1:12; found 'x'; operator
          minimize 2 ** 3; 1:12; not part of; ^
          param a = 0,5 / minimize a; 1:11; list; point
          minimize 1 /   param a = 2; 2:3; found 'param'; remove the indent
          minimize 1 / require 1 = 1; 2:11; found '='; ==
          minimize 1 / require 1 < 2; 2:9; must compare with; <=
          periods 2 / param p = t / minimize 1; 2:11; depends on time; definition
          param p = ln(-1) / minimize p; 1:11; not a number; logarithm
          report r = 1 / minimize r; 2:10; is a report; Remove the word
          periods 2.5 / minimize 1; 1:9; is 2.5; whole number
          periods 1e9 / minimize 1; 1:9; is 1000000000; 2,000,000
          periods 1000001 / control u in [0, 1] / minimize sum(u); 2:9; limit of 1,000,000; fewer
          periods 2 / state x = 5 in [0, 1] / next x = x / minimize 1; 2:11; outside its domain; widen
          minimize 2 * external("a"); 1:14; whole objective; external("name")
          minimize external("rm -r x"); 1:19; name of a program; --program
          """)
  void eachFaultHasItsPlaceCauseAndRemedy(
      String lines, String place, String problem, String remedy) {
    InputException error = error(lines.replace(" / ", "\n"));
    assertThat(error.place()).isEqualTo("test.model:" + place);
    assertThat(error.problem()).contains(problem);
    assertThat(error.remedy()).contains(remedy);
  }

  @Test
  void filesBeyondTheLimitsAreRefused() {
    assertThat(error("minimize " + "(".repeat(100_000) + "1"))
        .hasMessageContaining("nested more than 200 deep");
    assertThat(error("minimize " + "-".repeat(100_000) + "1"))
        .hasMessageContaining("nested more than 200 deep");
    assertThat(error("minimize 1" + " ".repeat(5 << 20))).hasMessageContaining("limit of 4 MiB");
    assertThat(error("")).hasMessageContaining("no objective");
  }

  @Test
  void theDeepestNestingAllowedCompiles() {
    Model model =
        Models.compile(
            "variable x in [0, 1]\nminimize " + "abs(".repeat(200) + "x" + ")".repeat(200));
    assertThat(model.evaluate(Map.of("x", new double[] {0.5})).objective()).isEqualTo(0.5);
  }

  @Test
  void aMisspeltSettingOrDecisionIsRefused() {
    ModelSource dice = ModelSource.builtIn("dice-1994");
    assertThatThrownBy(() -> Model.compile(dice, Map.of("theta", 0.0)))
        .hasMessageContaining("Did you mean 'theta3'?");
    Model model = Model.compile(dice, Map.of());
    assertThatThrownBy(
            () -> model.evaluate(Map.of("mu", new double[] {2}, "s", new double[] {0.2})))
        .hasMessageContaining("outside its bounds");
    assertThatThrownBy(
            () -> model.evaluate(Map.of("mu", new double[] {0, 0}, "s", new double[] {0.2})))
        .hasMessageContaining("or 47");
  }
}
