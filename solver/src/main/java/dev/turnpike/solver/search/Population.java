package dev.turnpike.solver.search;

import java.util.List;

/** A search with members, one generation of which is one batch. It can be an island. */
public interface Population extends Search {
  /** The members, best first. */
  List<Candidate> members();

  /** Takes in a point from another island, in place of its worst member. */
  void receive(Candidate migrant);
}
