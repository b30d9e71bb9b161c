package dev.turnpike.solver.trust;

import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import java.util.Optional;

/**
 * A search that gives out points one at a time, without waiting for the outcomes of those before.
 */
interface Run extends Persistent {
  /**
   * A point, whose outcome will come under this ticket; empty if it has none of use until it learns
   * more. Never empty while it awaits nothing, unless it has ended.
   */
  Optional<double[]> propose(long ticket);

  /** Takes an outcome, and ignores it if the ticket is not one of its own. */
  void learn(long ticket, Sample sample);

  /** Whether it will propose no more. */
  boolean hasEnded();

  /** Its answer, were it to end now. */
  Candidate best();
}
