/** A job's whole search, in pieces that can be saved and run anywhere. Internal. */
@NullMarked
package dev.turnpike.solver.run;

import org.jspecify.annotations.NullMarked;
