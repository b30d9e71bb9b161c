package dev.turnpike.model.findings;

import java.util.List;

/** The variables that end on a bound; there is at least one. */
public record AtBounds(List<String> atBounds) implements Finding {}
