package dev.turnpike.solver.search;

import java.util.List;
import java.util.Map;

/**
 * How a plan ended.
 *
 * @param details what the method adds to the result
 * @param refusal why the answer must not be presented as one, or nothing
 */
public record Conclusion(
    Stop stop, Candidate answer, List<String> warnings, Details details, String refusal) {
  /** Fields for the result. */
  public interface Details {
    Details NONE = terms -> Map.of();

    Map<String, Object> fields(Terms terms);
  }

  /** Puts what a search knows into the model's own terms. */
  public interface Terms {
    /** The objective, violation and decisions of a candidate, as fields of a result. */
    Map<String, Object> describe(Candidate candidate);

    /** What the model calls these coordinates. */
    List<String> names(int[] coordinates);
  }

  public static Conclusion of(Stop stop, Candidate answer) {
    return new Conclusion(stop, answer, List.of(), Details.NONE, "");
  }
}
