package dev.turnpike.master.jobs;

/** Events of running jobs, for metrics. Called from many threads. */
public interface JobListener {
  void generation(double seconds);

  void saved();

  void saveFailed();
}
