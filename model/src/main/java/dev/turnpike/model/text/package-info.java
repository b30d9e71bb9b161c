/** Text as people write it: encodings, places in a file, spelling and numbers. Internal. */
@NullMarked
package dev.turnpike.model.text;

import org.jspecify.annotations.NullMarked;
