/**
 * Models in continuous time, and the integrators that rewrite a finite horizon into periods.
 * Internal.
 */
@NullMarked
package dev.turnpike.model.continuous;

import org.jspecify.annotations.NullMarked;
