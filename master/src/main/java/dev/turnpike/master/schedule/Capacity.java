package dev.turnpike.master.schedule;

/**
 * The workers that can serve a job.
 *
 * @param threads their threads in total
 * @param maxWorkerThreads the most threads on one worker
 * @param jobs the runs that share the cluster
 */
public record Capacity(int threads, int maxWorkerThreads, int jobs) {}
