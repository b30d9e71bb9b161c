/**
 * One period of a model as a function, and the Newton step in its controls: what trees and
 * recursive problems share.
 */
@NullMarked
package dev.turnpike.model.period;

import org.jspecify.annotations.NullMarked;
