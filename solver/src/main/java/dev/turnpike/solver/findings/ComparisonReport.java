package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;

/**
 * A comparison of methods. Objectives have the model's own sign, and a number that cannot be given
 * is not finite.
 *
 * @param reference the target, or else the best objective of any run
 * @param gap the distance from the reference within which a run succeeds
 */
@Finding.Section("comparison")
public record ComparisonReport(double reference, double gap, List<Entry> methods)
    implements Finding {
  /** One method over all its runs. The evaluations and seconds are medians. */
  public record Entry(
      String method,
      double best,
      double median,
      double worst,
      double spread,
      double successRate,
      double evaluations,
      double seconds,
      List<Arrival> toGap,
      List<Trial> runs) {}

  /** How many runs came within a gap, and the median effort that it took. */
  public record Arrival(double gap, long reached, double evaluations, double seconds) {}

  /** One run of a method. */
  public record Trial(
      long seed,
      String status,
      double objective,
      long evaluations,
      double seconds,
      Curve progress) {}

  /** The best feasible objective after so many evaluations. */
  public record Curve(double[] evaluations, double[] objective) {}
}
