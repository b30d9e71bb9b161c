package dev.turnpike.solver.auto;

import dev.turnpike.solver.search.Search;

/** One of the independent runs whose results {@code auto} compares. */
interface Attempt extends Search {
  /** How far costs differed early in its global search. */
  double scale();

  /** The cost that rounding, and the tolerance on constraints, can hide at an exact answer. */
  double uncertainty();

  /** Whether its answer comes from a descent that met no kink. */
  boolean isExact();
}
