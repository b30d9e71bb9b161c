/** The linear systems of Newton's method, solved in time linear in the stages. Internal. */
@NullMarked
package dev.turnpike.model.kkt;

import org.jspecify.annotations.NullMarked;
