package dev.turnpike.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LanguageTest {
  private static Evaluation at(String text, Map<String, double[]> decisions) {
    return Models.compile(text).evaluate(decisions);
  }

  private static double[] all(double... values) {
    return values;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "-x^2; -9",
        "2^x^2; 512",
        "2^-1 * x; 1.5",
        "(-x)^x; -27",
        "10^x; 1000",
        "x - 1 - 1; 1",
        "12 / x / 2; 2",
        "1 + 2 * x; 7",
        "not x > 5 and x == 3; 1",
        "x < 1 or x != 3; 0",
        "1 < x <= 3; 1",
        "4 < x < 9; 0",
        "min(5, x, 4) + max(x, 1); 6",
        "floor(-x / 2); -2",
        "floor(49 * x / 49); 3",
        "log(exp(x - 3)); 0",
        "log2(2^x); 3",
        "if(x > 0, x, ln(-x)); 3",
        "if(x < 0 and ln(-x) > 1, 1, 2); 2",
        "min(x, inf); 3",
        "cos(pi * (x - 3)); 1",
        "normcdf(x - 3); 0.5",
        "(x - 3)^2.5; 0",
        ".5e1 * +x; 15"
      })
  void expressionsMeanTheSameAsDecisionsAndAsConstants(String expression, double expected) {
    assertThat(at("variable x in [0, 9]\nminimize " + expression, Map.of("x", all(3))).objective())
        .isEqualTo(expected);
    assertThat(at("param x = 3\nminimize " + expression, Map.of()).objective()).isEqualTo(expected);
  }

  @Test
  void statementsComeInAnyOrderAndStatementWordsCanBeNames() {
    String text =
        """
        maximize final(state) # a comment
        next state = state + step
            * rate

            + control "continued after a blank line"
        step = 2
        rate = T
        param T = 10
        control = t
        state state = 1
        periods T - 7
        """;
    assertThat(at(text, Map.of()).quantity("state").values()).containsExactly(1, 21, 42);
  }

  @Test
  void statesMoveTogetherAndAnEventStaysFired() {
    String text =
        """
        periods 5 from 2000 step 5
        control u in [0, 9]
        state a = 1
        state b = 2
        next a = b
        next b = a
        event hit when u > 4
        event late when year >= 2015
        minimize sum(hit) + 10 * sum(late) + 100 * peak(u) + 1000 * final(a)
        """;
    Evaluation result = at(text, Map.of("u", all(4, 0, 5, 0, 0)));
    assertThat(result.quantity("a").values()).containsExactly(1, 2, 1, 2, 1);
    assertThat(result.quantity("hit").values()).containsExactly(0, 0, 1, 1, 1);
    assertThat(result.dateOf("hit")).hasValue(2010);
    assertThat(result.objective()).isEqualTo(1523);
    assertThat(Models.problem(text).space().events())
        .as("only the event that decisions move")
        .isEqualTo(1);
  }

  @Test
  void aReductionOfKnownTermsStandsAnywhereAndAnyReductionInAReport() {
    String text =
        """
        periods 4
        param mean = sum(t) / sum(1)
        control u in [0, mean + t]
        minimize sum((u - mean)^2)
        report share = u / sum(u)
        """;
    Evaluation result = at(text, Map.of("u", all(1, 1, 2, 4)));
    assertThat(result.objective()).isEqualTo(7);
    assertThat(result.quantity("share").values()).containsExactly(0.125, 0.125, 0.25, 0.5);
    assertThat(Models.compile(text).decisions().get(0).upper()).containsExactly(1.5, 2.5, 3.5, 4.5);
  }

  @Test
  void aConstraintHoldsUpToItsToleranceAndTheWorstBreachIsNamed() {
    String text =
        "periods 3 from 2020 step 1\ncontrol u in [0, 9]\nminimize sum(u)\nrequire peak(u) <= 2\nrequire u <= inf";
    assertThat(at(text, Map.of("u", all(2 + 0.9e-9))).feasible()).isTrue();
    assertThat(at(text, Map.of("u", all(2 + 1.1e-9))).feasible()).isFalse();
    Evaluation breach = at(text, Map.of("u", all(3, 5, 1)));
    assertThat(breach.violation()).isEqualTo(3);
    assertThat(breach.trouble())
        .isEqualTo(
            "the condition 'peak(u) <= 2' is missed by 3 at year 2021: a peak of 5 against 2");
  }

  @Test
  void aStateOutsideItsDomainIsAViolation() {
    String text =
        "periods 3\ncontrol u in [0, 9]\nstate x = 1 in [0, inf]\nnext x = x - u\nminimize sum(x)";
    assertThat(at(text, Map.of("u", all(2, 2, 0))).violation()).isEqualTo(3);
    assertThat(at(text, Map.of("u", all(0, 0, 6))).violation()).isEqualTo(5);
  }

  @Test
  void aFailureIsNamedAndCannotHideInATest() {
    Evaluation result =
        at(
            "periods 3\nvariable x in [-1, 1]\ny = ln(x + 1 - t)\nminimize sum(if(y > 0, 1, 0))",
            Map.of("x", all(0.5)));
    assertThat(result.failed()).isTrue();
    assertThat(result.trouble()).isEqualTo("y is not a number at year 2");
  }

  @Test
  void theArmNotChosenHasNoPartInTheGradient() {
    assertThat(
            Models.gradient(
                "variable x in [-9, 9]\nminimize if(x > 0, sqrt(x) * ln(x), 3 * x) + max(0, x)^1.5",
                -2))
        .containsExactly(3);
    assertThat(Models.gradient("variable x in [0, 9]\nminimize x^2.887 + x", 0)).containsExactly(1);
  }

  @Test
  void aSettingReplacesAParameterOrFixesADecision() {
    ModelSource source =
        new ModelSource("m", "param a = 1\nparam b = 2 * a\nvariable x in [0, 9]\nminimize b + x");
    assertThat(Model.compile(source, Map.of("a", 5.0, "x", 3.0)).evaluate(Map.of()).objective())
        .isEqualTo(13);
  }

  @Test
  void oneValueGivesWayToTheBoundsOfSomePeriods() {
    Evaluation result =
        at("periods 3\ncontrol u in [0, 0.1 + t]\nminimize sum(u)", Map.of("u", all(0.5)));
    assertThat(result.quantity("u").values()).containsExactly(0.1, 0.5, 0.5);
  }

  @Test
  void longSumsAndLongChainsOfDefinitionsCompile() {
    int length = 20_000;
    String chain =
        IntStream.range(0, length)
            .mapToObj(i -> "a" + i + " = a" + (i + 1) + " + 1\n")
            .collect(Collectors.joining());
    String text =
        chain + "variable a" + length + " in [0, 1]\nminimize a0" + " + a0".repeat(length - 1);
    assertThat(at(text, Map.of("a" + length, all(0))).objective())
        .isEqualTo((double) length * length);
  }

  static Stream<Arguments> savedForms() {
    String clean =
        "# Über\nparam é = 2 \"día\"\nvariable μ in [-1, 1]\nminimize é * μ\n  - 1e-1\nrequire μ <= 1\n";
    return Stream.of(
        Arguments.of("byte-order mark", ("\uFEFF" + clean).getBytes(UTF_8)),
        Arguments.of("UTF-16", clean.getBytes(StandardCharsets.UTF_16)),
        Arguments.of(
            "UTF-16 little-endian", ("\uFEFF" + clean).getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of("UTF-16 unmarked", clean.getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of(
            "Windows-1252", clean.replace('μ', '\u00B5').getBytes(Charset.forName("windows-1252"))),
        Arguments.of("CRLF", clean.replace("\n", "\r\n").getBytes(UTF_8)),
        Arguments.of("CR", clean.replace("\n", "\r").getBytes(UTF_8)),
        Arguments.of("tabs", clean.replace(' ', '\t').getBytes(UTF_8)),
        Arguments.of("no-break spaces", clean.replace(' ', '\u00A0').getBytes(UTF_8)),
        Arguments.of("all indented", clean.indent(4).getBytes(UTF_8)),
        Arguments.of(
            "decomposed accents", Normalizer.normalize(clean, Normalizer.Form.NFD).getBytes(UTF_8)),
        Arguments.of(
            "typeset",
            clean
                .replace('-', '−')
                .replace('*', '×')
                .replace("<=", "≤")
                .replace("\"día\"", "“día”")
                .getBytes(UTF_8)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedForms")
  void aFileReadsTheSameHoweverItWasSaved(String form, byte[] bytes) {
    Model model = Model.compile(ModelSource.decode(form, bytes), Map.of("é", 4.0));
    assertThat(model.evaluate(Map.of("μ", all(-0.5))).objective()).isEqualTo(-2.1);
    assertThat(model.parameters().get(0).description()).isEqualTo("día");
  }
}
