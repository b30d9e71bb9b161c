package dev.turnpike.solver.plan;

import dev.turnpike.model.Evaluation;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Point;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a plan ended.
 *
 * @param details what the method adds to the result
 * @param refusal why the answer must not be presented as one, or nothing
 * @param evidence has a stationarity only if a descent met the first-order conditions at the answer
 */
public record Conclusion(
    Stop stop,
    Candidate answer,
    List<String> warnings,
    Details details,
    String refusal,
    Evidence evidence) {
  /** With no evidence that the answer is the global optimum. */
  public Conclusion(
      Stop stop, Candidate answer, List<String> warnings, Details details, String refusal) {
    this(stop, answer, warnings, details, refusal, Evidence.of(Evidence.NONE));
  }

  /** A method's findings, which need the model's names and sign to be stated. */
  public interface Details {
    Details NONE = terms -> List.of();

    List<Finding> findings(Terms terms);

    /** Further warnings, which name decisions. */
    default List<String> warnings(Terms terms) {
      return List.of();
    }

    default Details withWarnings(List<String> more) {
      Details own = this;
      return new Details() {
        @Override
        public List<Finding> findings(Terms terms) {
          return own.findings(terms);
        }

        @Override
        public List<String> warnings(Terms terms) {
          return Stream.concat(own.warnings(terms).stream(), more.stream()).toList();
        }
      };
    }
  }

  /** Puts what a search knows into the model's own terms. */
  public interface Terms {
    Point describe(Candidate candidate);

    /** Every quantity of the model at a candidate. */
    Evaluation evaluate(Candidate candidate);

    /** What the model calls these coordinates. */
    List<String> names(int[] coordinates);
  }

  public Conclusion refused(String reason) {
    return new Conclusion(stop, answer, warnings, details, reason, evidence);
  }

  public Conclusion withWarning(String warning) {
    List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new Conclusion(stop, answer, all, details, refusal, evidence);
  }

  public Conclusion withAnswer(Candidate other) {
    return new Conclusion(stop, other, warnings, details, refusal, evidence);
  }

  public Conclusion withEvidence(Evidence other) {
    return new Conclusion(stop, answer, warnings, details, refusal, other);
  }

  /** Says that the first-order conditions hold at the answer, unless the error is NaN. */
  public Conclusion stationary(double error) {
    return withEvidence(evidence.withStationarity(error));
  }

  public Conclusion withFindings(List<Finding> more) {
    Details all =
        new Details() {
          @Override
          public List<Finding> findings(Terms terms) {
            return Stream.concat(details.findings(terms).stream(), more.stream()).toList();
          }

          @Override
          public List<String> warnings(Terms terms) {
            return details.warnings(terms);
          }
        };
    return new Conclusion(stop, answer, warnings, all, refusal, evidence);
  }

  public static Conclusion of(Stop stop, Candidate answer) {
    return new Conclusion(stop, answer, List.of(), Details.NONE, "");
  }
}
