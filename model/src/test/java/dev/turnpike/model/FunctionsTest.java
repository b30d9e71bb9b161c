package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionsTest {
  /** The values are those of Python's math module. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
     log10(x); 2.5; 0.3979400086720376
     lgamma(x); 0.3; 1.0957979948180752
     lgamma(x); 1000000.0; 12815504.569147611
     erf(x); 0.4; 0.42839235504666845
     asin(x); -0.6; -0.6435011087932844
     acos(x); 0.6; 0.9272952180016123
     atan2(x, -2); 1.5; 2.498091544796509
     atan2(1, x); -3; 2.819842099193151
     sinh(x); 1.5; 2.1292794550948173
     cosh(x); -1.5; 2.352409615243247
     sign(x); -2; -1
     ceil(x); -1.5; -1
     round(x); 2.6; 3
     normpdf(x); 1.2; 0.19418605498321298
     """)
  void aFunctionHasItsValueAndSlope(String term, double x, double expected) {
    String text = "variable x\nminimize " + term;
    Model model = Models.compile(text);
    DoubleUnaryOperator value = at -> model.evaluate(Map.of("x", new double[] {at})).objective();
    assertThat(value.applyAsDouble(x)).isCloseTo(expected, withinPercentage(1e-12));
    assertThat(
            Models.compile("param x = " + x + "\nminimize " + term).evaluate(Map.of()).objective())
        .isEqualTo(value.applyAsDouble(x));
    double h = 1e-5 * Math.abs(x);
    double slope = (value.applyAsDouble(x + h) - value.applyAsDouble(x - h)) / (2 * h);
    assertThat(Models.gradient(text, x)[0]).isCloseTo(slope, within(1e-8 * Math.abs(slope)));
  }

  @Test
  void halvesRoundAwayFromZero() {
    assertThat(
            Models.compile("minimize round(2.5) - 10 * round(-0.5) + round(0.49999999999999994)")
                .evaluate(Map.of())
                .objective())
        .isEqualTo(13);
  }
}
