/** Takes jobs from the queue to their results. Internal. */
@NullMarked
package dev.turnpike.master.jobs;

import org.jspecify.annotations.NullMarked;
