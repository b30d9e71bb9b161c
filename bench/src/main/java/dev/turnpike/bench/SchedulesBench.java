package dev.turnpike.bench;

import dev.turnpike.model.text.Numbers;
import java.util.Map;

/** The scheduler's test of seeded faults, at length. */
final class SchedulesBench {
  private static final int SCHEDULES = 1_000_000;

  private SchedulesBench() {}

  static void run() {
    double seconds =
        Measure.seconds(
            () ->
                Measure.output(
                    Map.of(),
                    "mvn",
                    "-B",
                    "-pl",
                    "master",
                    "-am",
                    "test",
                    "-Dtest=FaultSchedulesTest",
                    "-Dsurefire.failIfNoSpecifiedTests=false",
                    "-Dschedules=" + SCHEDULES));
    Rows.row(
        Numbers.count(SCHEDULES) + " seeded schedules of faults",
        "every point got its own answer once, in " + Rows.time(seconds),
        "",
        "",
        "all");
  }
}
