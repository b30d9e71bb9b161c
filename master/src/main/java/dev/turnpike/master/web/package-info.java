/** The master's web page, and the routes that it calls. */
@NullMarked
package dev.turnpike.master.web;

import org.jspecify.annotations.NullMarked;
