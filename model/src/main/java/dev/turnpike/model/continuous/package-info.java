/** Models in continuous time, rewritten into the discrete form. Internal. */
@NullMarked
package dev.turnpike.model.continuous;

import org.jspecify.annotations.NullMarked;
