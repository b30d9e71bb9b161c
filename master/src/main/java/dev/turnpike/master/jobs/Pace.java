package dev.turnpike.master.jobs;

import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.run.Study;

/**
 * How fast a program's job is going, for its progress line.
 *
 * @param secondsEach the mean time of an evaluation
 */
record Pace(
    Study study, long evaluations, double seconds, double secondsEach, int busy, int threads) {
  String text() {
    int usable = Math.max(1, Math.min(threads, study.parallel().orElse(threads)));
    double left = study.job().seconds().orElse(Double.POSITIVE_INFINITY) - seconds;
    if (study.job().evaluations().isPresent()) {
      left =
          Math.min(
              left,
              (double) (study.job().evaluations().getAsLong() - evaluations)
                  * secondsEach
                  / usable);
    }
    return duration(secondsEach)
        + " each, "
        + Math.min(busy, threads)
        + " of "
        + threads
        + " threads"
        + (Double.isFinite(left) ? ", " + duration(Math.max(0, left)) + " left" : "")
        + (usable < threads ? "; idle for want of a larger option parallel" : "");
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return Numbers.rounded(seconds, 2) + " s";
    }
    return seconds < 6000
        ? Numbers.rounded(seconds / 60, 2) + " min"
        : Numbers.rounded(seconds / 3600, 3) + " h";
  }
}
