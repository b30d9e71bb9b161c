/** A model as a graph of shared terms, and its plain interpretation. Internal. */
@NullMarked
package dev.turnpike.model.graph;

import org.jspecify.annotations.NullMarked;
