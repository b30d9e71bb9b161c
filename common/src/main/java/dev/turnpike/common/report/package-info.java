/** The report of a result, which a file and the master's page draw with the same scripts. */
@NullMarked
package dev.turnpike.common.report;

import org.jspecify.annotations.NullMarked;
