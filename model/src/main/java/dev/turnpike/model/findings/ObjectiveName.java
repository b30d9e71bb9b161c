package dev.turnpike.model.findings;

/** The definition that the objective line names, as in {@code minimize cost}. */
public record ObjectiveName(String objectiveName) implements Finding {}
