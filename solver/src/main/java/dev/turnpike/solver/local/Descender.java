package dev.turnpike.solver.local;

import dev.turnpike.solver.search.Search;

/** A method of descent on one smooth branch. */
interface Descender extends Search {
  /** Where it stands now. */
  Iterate iterate();
}
