package dev.turnpike.master.jobs;

/** What running jobs report, for metrics. */
public interface JobEvents {
  void generation(double seconds);

  void saved();

  void saveFailed();
}
