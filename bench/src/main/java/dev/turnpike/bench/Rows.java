package dev.turnpike.bench;

import dev.turnpike.model.text.Numbers;

/** Prints measurements as the rows of a Markdown table. */
final class Rows {
  private Rows() {}

  static void heading(String name) {
    System.out.printf(
        "%n%s%n%n| Measure | Turnpike | Peer | Ratio | Target |%n| --- | --- | --- | --- | --- |%n",
        name);
  }

  static void atLeast(String measure, String ours, String peer, double ratio, double target) {
    row(
        measure,
        ours,
        peer,
        figure(ratio),
        "at least " + Numbers.exact(target) + (ratio >= target ? "" : ", MISSED"));
  }

  static void atMost(String measure, String ours, String peer, double ratio, double target) {
    row(
        measure,
        ours,
        peer,
        figure(ratio),
        "at most " + Numbers.exact(target) + (ratio <= target ? "" : ", MISSED"));
  }

  static void row(String measure, String ours, String peer, String ratio, String target) {
    System.out.println("| " + String.join(" | ", measure, ours, peer, ratio, target) + " |");
  }

  static String time(double seconds) {
    double size = Math.abs(seconds);
    return size < 1e-3
        ? figure(seconds * 1e6) + " µs"
        : size < 0.1 ? figure(seconds * 1e3) + " ms" : figure(seconds) + " s";
  }

  static String figure(double value) {
    return Numbers.rounded(value, 3);
  }
}
