/** What methods and studies add to a result. Internal. */
@NullMarked
package dev.turnpike.solver.findings;

import org.jspecify.annotations.NullMarked;
