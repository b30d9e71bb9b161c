package dev.turnpike.solver.search;

import dev.turnpike.model.findings.Finding;
import dev.turnpike.solver.findings.Point;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a plan ended.
 *
 * @param details what the method adds to the result
 * @param refusal why the answer must not be presented as one, or nothing
 */
public record Conclusion(
    Stop stop, Candidate answer, List<String> warnings, Details details, String refusal) {
  /** A method's findings, which need the model's names and sign to be stated. */
  public interface Details {
    Details NONE = terms -> List.of();

    List<Finding> findings(Terms terms);
  }

  /** Puts what a search knows into the model's own terms. */
  public interface Terms {
    Point describe(Candidate candidate);

    /** What the model calls these coordinates. */
    List<String> names(int[] coordinates);
  }

  public Conclusion refused(String reason) {
    return new Conclusion(stop, answer, warnings, details, reason);
  }

  public Conclusion withWarning(String warning) {
    List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new Conclusion(stop, answer, all, details, refusal);
  }

  public static Conclusion of(Stop stop, Candidate answer) {
    return new Conclusion(stop, answer, List.of(), Details.NONE, "");
  }
}
