/** What every search method is made of. Internal. */
@NullMarked
package dev.turnpike.solver.search;

import org.jspecify.annotations.NullMarked;
