package dev.turnpike.master.schedule;

/**
 * The assignment of a task to a worker. It occupies one of the worker's slots until the reply.
 *
 * @param sentAt seconds on the scheduler's clock
 * @param exclusive whether the worker may run nothing else meanwhile
 */
record Lease(long id, PendingTask pending, WorkerHandle worker, double sentAt, boolean exclusive) {}
