package dev.turnpike.master.schedule;

import dev.turnpike.common.task.Offer;

/** A worker at one moment, with its totals since it connected. */
public record WorkerView(
    Offer offer,
    boolean silent,
    boolean draining,
    int runningTasks,
    long finishedTasks,
    long evaluations,
    double connectedSeconds,
    double workingSeconds,
    double queuedSeconds,
    double wireSeconds) {}
