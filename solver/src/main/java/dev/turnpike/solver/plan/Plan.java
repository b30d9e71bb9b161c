package dev.turnpike.solver.plan;

import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import dev.turnpike.solver.search.Search;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A method's work, as rounds of searches. The searches of one round know nothing of each other, so
 * they can run anywhere and in any order. Between rounds the plan sees them all.
 */
public interface Plan extends Persistent {
  /** A fresh search for this number, the same whatever state the plan is in. */
  Search search(int number);

  /** The strands of the next round, given those of the last; none when the plan is done. */
  List<Strand> nextRound(List<Strand> last);

  /**
   * The strand of this round that is likely to get far at the least cost. With a target, it runs
   * before the others.
   */
  default Optional<Strand> quickest(List<Strand> round) {
    return Optional.empty();
  }

  /** Meaningful once the plan is done. */
  Conclusion conclusion();

  /** What the method adds to the result of a run that was stopped in this round. */
  default Conclusion.Details interim(List<Strand> round) {
    return Conclusion.Details.NONE;
  }

  /**
   * For a plan whose answer is not simply its best point: the points of its result so far, with the
   * answer first.
   */
  default List<Candidate> answers(List<Strand> round) {
    return List.of();
  }

  /** A cost that no feasible point is below, as far as the plan and this round have proved. */
  default double lowerBound(List<Strand> round) {
    return Double.NEGATIVE_INFINITY;
  }

  /** Whether the plan ends only once it has evidence, so that ending sooner needs a warning. */
  default boolean seeksEvidence() {
    return false;
  }

  /** Roughly the most bytes that the searches of one round hold. */
  long memory();

  default Strand start(int number) {
    return new Strand(number, search(number));
  }

  /** Saves or restores the strands of a round. */
  default List<Strand> keep(Archive archive, List<Strand> round) {
    int[] numbers = archive.keep(round.stream().mapToInt(Strand::number).toArray());
    List<Strand> kept =
        archive.loading() ? IntStream.of(numbers).mapToObj(this::start).toList() : round;
    kept.forEach(strand -> strand.persist(archive));
    return kept;
  }
}
