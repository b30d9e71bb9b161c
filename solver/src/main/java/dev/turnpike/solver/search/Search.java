package dev.turnpike.solver.search;

import dev.turnpike.model.problem.Batch;
import java.util.List;

/**
 * A search as a state machine. It never evaluates anything: it asks, and is told. Its state is all
 * that it has been told, so it can be saved between any two steps and taken up elsewhere.
 */
public interface Search extends Persistent {
  /** The next question, about at least one point in the box. It stays the same until told. */
  Batch<?> ask();

  /** Takes the packed outcomes of the whole batch, in order. */
  void tell(double[][] outcomes);

  /**
   * Further points of the same kind that are sure to be asked about next, one to a batch and in
   * this order, whatever the outcomes. They can be evaluated meanwhile.
   */
  default List<double[]> ahead() {
    return List.of();
  }

  /**
   * A promise that the caller keeps no point, of a batch or of {@link #best}, beyond the next
   * {@link #tell}, so that the search may write later points into the same arrays. It is not saved,
   * and a search that wraps another does not pass it on.
   */
  default void allowReuseOfPoints() {}

  /** {@link Stop#NONE} until the search has ended by a rule of its own. */
  Stop stop();

  /** The search's answer, were it to end now. */
  Candidate best();

  /**
   * Whether scores depend on a forecast or estimate that still changes, so that those of different
   * steps cannot be compared.
   */
  default boolean isProvisional() {
    return false;
  }

  default boolean finished() {
    return stop() != Stop.NONE;
  }
}
