/** Reads a model's data from CSV, however a spreadsheet saved it. */
@NullMarked
package dev.turnpike.model.data;

import org.jspecify.annotations.NullMarked;
