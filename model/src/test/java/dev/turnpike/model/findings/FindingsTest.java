package dev.turnpike.model.findings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FindingsTest {
  @Test
  void componentsBecomeFieldsInOrderAndInSnakeCase() {
    Map<String, Object> details =
        Findings.encode(
            List.of(
                new StandardErrorReport(
                    "likelihood", Optional.empty(), Optional.of("a ridge"), Optional.empty()),
                new AtBounds(List.of("x"))));
    assertThat(details)
        .containsExactly(
            Map.entry("standard_errors", Map.of("formula", "likelihood", "withheld", "a ridge")),
            Map.entry("at_bounds", List.of("x")));
    assertThat(Findings.find(details, AtBounds.class)).hasValue(new AtBounds(List.of("x")));
    assertThat(Findings.find(details, Bands.class)).isEmpty();
  }

  @Test
  void whatJsonGivesBackIsReadWithUnknownFieldsIgnored() {
    Map<String, Object> stored =
        Map.of(
            "lattice", Map.of("nodes", List.of(), "controls", 3.0, "time_step", 0.5, "later", "x"));
    assertThat(Findings.find(stored, LatticeSize.class).orElseThrow())
        .usingRecursiveComparison()
        .isEqualTo(new LatticeSize(new double[0], 3, 0.5));
  }

  @Test
  void aFieldOfAnotherShapeIsNamed() {
    assertThatThrownBy(
            () ->
                Findings.find(
                    Map.of("standard_errors", Map.of("formula", 1)), StandardErrorReport.class))
        .hasMessageContaining("standard_errors.formula is not a String");
  }
}
