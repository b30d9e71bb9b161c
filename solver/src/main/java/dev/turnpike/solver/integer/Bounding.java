package dev.turnpike.solver.integer;

import dev.turnpike.solver.search.Search;

/** A search that also proves how low the cost can be. */
public interface Bounding extends Search {
  /** A cost that no feasible point is below; infinite if there is none. */
  double lowerBound();
}
