package dev.turnpike.model.findings;

import java.util.Map;
import java.util.Optional;

/**
 * Standard errors of an estimate, or the reason why there are none.
 *
 * @param formula {@code least-squares} or {@code likelihood}
 * @param values the standard error of each variable
 * @param assumed what the objective was taken to be, where the options left that open
 */
@Finding.Section("standard_errors")
public record StandardErrorReport(
    String formula,
    Optional<Map<String, Double>> values,
    Optional<String> withheld,
    Optional<String> assumed)
    implements Finding {
  public StandardErrorReport withoutValues() {
    return new StandardErrorReport(formula, Optional.empty(), withheld, assumed);
  }
}
