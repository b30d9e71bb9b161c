/**
 * Compiles and evaluates model files. Start at {@link dev.turnpike.model.Model}. This package is
 * public API; its subpackages are not.
 */
@NullMarked
package dev.turnpike.model;

import org.jspecify.annotations.NullMarked;
