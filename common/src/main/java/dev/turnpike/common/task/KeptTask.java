package dev.turnpike.common.task;

/**
 * Names costly points that a worker goes on with when its stream breaks.
 *
 * @param run names one optimization of one job, through restarts of the master
 * @param first the place of the first point among the strand's evaluations
 */
public record KeptTask(String run, int strand, long first, int count) {
  public static KeptTask of(String run, Task.Trials trials) {
    return new KeptTask(run, trials.strand(), trials.first(), trials.size());
  }
}
