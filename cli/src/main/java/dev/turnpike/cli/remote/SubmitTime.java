package dev.turnpike.cli.remote;

import dev.turnpike.model.findings.Finding;

/** When a job that has not ended was submitted. */
public record SubmitTime(String submitted) implements Finding {}
