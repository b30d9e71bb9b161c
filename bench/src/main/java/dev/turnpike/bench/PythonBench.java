package dev.turnpike.bench;

import java.util.Map;
import java.util.stream.Stream;

/** The Python package, from the checkout, beside the same function in a plain loop. */
final class PythonBench {
  private PythonBench() {}

  static void run() {
    double[] found =
        Stream.of(
                Measure.output(
                        Map.of("PYTHONPATH", "python/src"),
                        "/usr/bin/python3",
                        "bench/peers/python_calls.py")
                    .strip()
                    .split("\\s+"))
            .mapToDouble(Double::parseDouble)
            .toArray();
    Rows.atMost(
        "Seconds for the second run of dice-1994",
        "the first takes " + Rows.time(found[0]),
        "",
        found[1],
        0.3);
    Rows.atMost("Seconds for a later one, the median of ten", "", "", found[2], 0.3);
    Rows.atMost(
        "Milliseconds that minimize with de adds to an evaluation",
        Rows.time(found[3]),
        Rows.time(found[4]) + " in a plain loop",
        1e3 * (found[3] - found[4]),
        1);
    Rows.atLeast(
        "Four workers on a function that sleeps for 20 ms, with de",
        Rows.time(found[6]),
        Rows.time(found[5]) + " on one",
        found[5] / found[6],
        3);
    Rows.atLeast(
        "The same with auto",
        Rows.time(found[8]),
        Rows.time(found[7]) + " on one",
        found[7] / found[8],
        3);
  }
}
