/** The genetic algorithm, alone and as an optimizer-forecaster pair. Internal. */
@NullMarked
package dev.turnpike.solver.ga;

import org.jspecify.annotations.NullMarked;
