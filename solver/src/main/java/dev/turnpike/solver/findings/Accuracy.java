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
 * @param doubled there, with twice the intervals in which controls are constant
 */
@Finding.Section("accuracy")
public record Accuracy(
    double consistent,
    double tracked,
    double halved,
    double estimate,
    Optional<Double> step,
    Optional<Double> doubled)
    implements Finding {
  /** Differences below this are no error, however small the values. */
  private static final double NEGLIGIBLE = 1e-10;

  /** The error of the consistent value as a share of the true one; NaN if it is not known. */
  public double error() {
    double difference = Math.abs(estimate - consistent);
    return difference <= NEGLIGIBLE ? 0 : difference / Math.abs(estimate);
  }

  /**
   * The share of the value that is lost by holding controls constant; 0 if it is not known. It
   * falls at least in proportion to their intervals.
   */
  public double intervalError() {
    double better = doubled.orElse(consistent);
    double difference = Math.abs(better - consistent);
    return difference <= NEGLIGIBLE ? 0 : 2 * difference / Math.abs(better);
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
