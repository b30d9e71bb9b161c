package dev.turnpike.solver.auto;

import dev.turnpike.solver.search.Search;

/** One of the independent runs whose results {@code auto} compares. */
interface Attempt extends Search {
  End end();

  /** A cost that no feasible point is below, if the relaxations that it solved are convex. */
  default double lowerBound() {
    return Double.NEGATIVE_INFINITY;
  }
}
