/** Small random models whose optima are known by construction, or by brute force in plain Java. */
@NullMarked
package dev.turnpike.bench.generated;

import org.jspecify.annotations.NullMarked;
