package dev.turnpike.master.schedule;

/**
 * The job on whose behalf tasks are run.
 *
 * @param priority orders the jobs of one owner, the highest first
 */
public record Requester(String job, String owner, int priority) {}
