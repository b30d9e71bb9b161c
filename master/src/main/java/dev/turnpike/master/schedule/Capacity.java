package dev.turnpike.master.schedule;

/**
 * The workers that can serve a job.
 *
 * @param threads of all of them
 * @param widest the most threads on one
 * @param jobs that share the cluster
 */
public record Capacity(int threads, int widest, int jobs) {}
