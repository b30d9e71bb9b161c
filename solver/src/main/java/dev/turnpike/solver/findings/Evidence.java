package dev.turnpike.solver.findings;

import dev.turnpike.model.findings.Finding;
import java.util.List;
import java.util.Optional;

/**
 * Why the answer may be taken for the global optimum.
 *
 * @param kind one of the constants here
 * @param gap the most by which a feasible point can be better, where branch and bound shows it
 * @param stationarity the scaled error in the first-order conditions, where there are derivatives
 */
@Finding.Section("evidence")
public record Evidence(String kind, Optional<Double> gap, Optional<Double> stationarity)
    implements Finding {
  /** The model is convex, and the first-order conditions hold. */
  public static final String CONVEX = "convex";

  /** Branch and bound has closed the gap. */
  public static final String BOUND = "bound";

  /** Searches of different kinds ended at the same optimum. */
  public static final String AGREEMENT = "agreement";

  public static final String NONE = "none";

  public static Evidence of(String kind) {
    return new Evidence(kind, Optional.empty(), Optional.empty());
  }

  /** The kind of evidence for two claims together. */
  public static String weaker(String first, String second) {
    List<String> rising = List.of(NONE, AGREEMENT, BOUND, CONVEX);
    return rising.indexOf(first) < rising.indexOf(second) ? first : second;
  }

  public Evidence withKind(String other) {
    return new Evidence(other, gap, stationarity);
  }

  /** One that is not finite is left out. */
  public Evidence withGap(double value) {
    return new Evidence(kind, Optional.of(value).filter(Double::isFinite), stationarity);
  }

  /** Likewise. */
  public Evidence withStationarity(double value) {
    return new Evidence(kind, gap, Optional.of(value).filter(Double::isFinite));
  }
}
