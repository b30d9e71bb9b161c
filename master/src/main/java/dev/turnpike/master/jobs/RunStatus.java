package dev.turnpike.master.jobs;

import dev.turnpike.solver.run.Progress;

/**
 * A running job's progress at one moment.
 *
 * @param seconds the solving time so far
 * @param waiting whether the job is stalled because no worker can serve it
 * @param note a line for the user, or empty
 */
public record RunStatus(Progress progress, double seconds, boolean waiting, String note) {}
