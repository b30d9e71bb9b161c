/** What a model's graph shows without a search: ranges, convexity and kinks. Internal. */
@NullMarked
package dev.turnpike.model.analysis;

import org.jspecify.annotations.NullMarked;
