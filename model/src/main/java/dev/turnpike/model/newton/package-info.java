/** A primal-dual interior-point method, which knows no model and no matrix layout. Internal. */
@NullMarked
package dev.turnpike.model.newton;

import org.jspecify.annotations.NullMarked;
