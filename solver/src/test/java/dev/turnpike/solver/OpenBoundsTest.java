package dev.turnpike.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenBoundsTest {
  private static Result solve(String lines, String method) {
    return Solver.solve(Problems.job(lines.split(" ; ", -1)).method(method).build());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
     variable x ; minimize (x - 12345678)^2 + 1 | auto | 1
     variable x ; minimize abs(x - 5000) + 1 | de | 1
     variable x ; minimize -exp(-x^2) - 2 * exp(-((x - 300) / 50)^2) | auto | -2
     integer n ; minimize (n - 1234.4)^2 | auto | 0.16
     periods 10 ; control c in [0, inf] ; state k = 100 ; next k = k - c ; require final(next(k)) >= 0 ; maximize sum(ln(c)) | auto | 23.0258509299
     """)
  void anOptimumFarFromTheGuessIsFound(String lines, String method, double value) {
    Result result = solve(lines, method);
    assertThat(result.objective()).isCloseTo(value, within(1e-8));
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
     variable x ; variable y ; minimize x + y^2 | x
     variable x in [1, inf] ; minimize 1 / x | x
     periods 5 ; control u ; state k = 0 ; next k = k + u ; maximize final(k) | u
     """)
  @Slow
  void aDecisionThatRunsAwayIsNamed(String lines, String name) {
    Result result = solve(lines, "auto");
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message()).contains("unbounded", name + " runs away");
  }

  @Test
  void aControlThatDoesNotMatterStaysNearItsGuess() {
    Result result =
        solve(
            "periods 3 ; control i in [0, inf] guess 2 ; state k = 0 ; next k = k + i ; minimize sum(cos(k - 1) + (k - 1)^2)",
            "auto");
    assertThat(result.best().orElseThrow().decisions().get("i")[2]).isBetween(0.0, 22.0);
    assertThat(result.warnings()).isEmpty();
  }
}
