package dev.turnpike.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamiliesTest {
  private static final String DIFFUSION =
      """
      periods 3
      param n = 3
      state c[i] = (i == 1) for i in 1..n "layer"
      flow[0] = 0
      flow[i] = if(i < n, (c[i] - c[i + 1]) / 2, 0) for i in 1..n
      next c[i] = c[i] + flow[i - 1] - flow[i] for i in 1..n
      require c[i] >= 0 for i in 1..n
      minimize final(sum(i * c[i] for i in 1..n))
      """;

  @Test
  void aFamilyIsItsMembersWrittenOutAndItsSizeCanBeSet() {
    Evaluation three = Models.compile(DIFFUSION).evaluate(Map.of());
    assertThat(three.quantity("c[3]").values()).containsExactly(0, 0, 0.25);
    assertThat(three.quantity("c[3]").description()).isEqualTo("layer");
    assertThat(three.objective()).isEqualTo(1.75);
    assertThat(
            Model.compile(new ModelSource("m", DIFFUSION), Map.of("n", 2.0))
                .evaluate(Map.of())
                .objective())
        .isEqualTo(1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sum(i * j for i in 1..3, j in i..3); 25",
        "max(-i for i in 2..4); -2",
        "sum(i for i in 1..0); 0",
        "min(sum(j for j in -1..i) for i in 0..2); -1"
      })
  void sumsAndExtremesRunOverIndices(String expression, double value) {
    assertThat(Models.compile("minimize " + expression).evaluate(Map.of()).objective())
        .isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "minimize a[4]; a[4] is not declared",
        "minimize a[1.5]; this index is 1.5",
        "minimize a[j]; unknown name 'j'",
        "minimize b[1]; not an indexed family",
        "minimize sum(i for i in 1..1e9); limit",
        "minimize ln(i for i in 1..2); only one term",
        "minimize sum(i for i in 1, 2); for i in 1..10"
      })
  void aWrongIndexIsNamed(String line, String message) {
    assertThatThrownBy(() -> Models.compile("a[i] = i for i in 1..3\n" + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("test.model:2:")
        .hasMessageContaining(message);
  }
}
