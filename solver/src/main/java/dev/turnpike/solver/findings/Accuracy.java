package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.Optional;

/**
 * Values of a path by which to judge its discretization; NaN where one cannot be found.
 *
 * @param consistent on the grid, with no normalization
 * @param tracked of a path in continuous time through the same states
 * @param halved with every interval halved
 * @param estimate Richardson's extrapolation from the consistent and halved values
 * @param step of the integrator, where the horizon is finite
 */
@Finding.Section("accuracy")
public record Accuracy(
    double consistent, double tracked, double halved, double estimate, Optional<Double> step)
    implements Finding {
  /** Differences below this are no error, however small the values. */
  private static final double NEGLIGIBLE = 1e-10;

  /** The error of the consistent value as a share of the true one; NaN if it is not known. */
  public double error() {
    double difference = Math.abs(estimate - consistent);
    return difference <= NEGLIGIBLE ? 0 : difference / Math.abs(estimate);
  }

  /**
   * Whether the tracked value is further from the estimate than the grid's own is. The error then
   * does not shrink with the intervals as it should, which one long interval can cause.
   */
  public boolean isErratic(double tolerated) {
    return Math.abs(tracked - estimate)
        > Math.max(
            NEGLIGIBLE, Math.max(Math.abs(consistent - estimate), tolerated * Math.abs(estimate)));
  }
}
