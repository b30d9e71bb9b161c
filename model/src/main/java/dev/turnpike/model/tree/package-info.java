/** Events with a probability, solved on the tree of their histories. */
@NullMarked
package dev.turnpike.model.tree;

import org.jspecify.annotations.NullMarked;
