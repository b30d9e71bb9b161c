package dev.turnpike.cli.output;

import dev.turnpike.common.Threads;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.run.Progress;
import java.util.Locale;

/**
 * Progress on standard error: one line that is redrawn on a terminal, and plain lines elsewhere.
 */
public final class ProgressLine implements AutoCloseable {
  private static final String ERASE = "\r\033[K";
  private static final int WIDTH = 79;
  private static final double FIRST_PAUSE_SECONDS = 1;
  private static final double LONGEST_PAUSE_SECONDS = 60;

  private final boolean watched = Terminal.isWatched();
  private final double start = Threads.now();
  private double printedAt = Double.NEGATIVE_INFINITY;
  private String lastMessage = "";
  private long lastEvaluations;
  private boolean closed;

  /** Shows how a search stands; {@code message} says what it is waiting for, if anything. */
  public synchronized void show(Progress progress, double seconds, String message) {
    if (closed
        || (progress.evaluations() == 0
            && message.isEmpty()
            && !watched
            && Threads.now() - start < FIRST_PAUSE_SECONDS)) {
      return;
    }
    String line =
        progress.evaluations() == 0 && !message.isEmpty()
            ? message
            : describe(progress, seconds, message.isEmpty() ? 12 : 6)
                + (message.isEmpty() ? "" : "  " + message);
    double now = Threads.now();
    // A log of a long run stays short: the pauses grow with its length.
    double pause =
        Math.min(LONGEST_PAUSE_SECONDS, Math.max(FIRST_PAUSE_SECONDS, (now - start) / 10));
    if (watched) {
      System.err.print(ERASE + line.substring(0, Math.min(line.length(), WIDTH)));
      System.err.flush();
    } else if (now - printedAt
            >= (progress.evaluations() > lastEvaluations ? pause : LONGEST_PAUSE_SECONDS)
        || !wording(message).equals(wording(lastMessage))) {
      Terminal.note(line);
      printedAt = now;
      lastEvaluations = progress.evaluations();
    }
    lastMessage = message;
  }

  /** A message whose figures alone have changed is no news. */
  private static String wording(String message) {
    return message.replaceAll("[\\d.]+( (s|min|h)\\b)?", "");
  }

  private static String describe(Progress progress, double seconds, int digits) {
    String best =
        Double.isNaN(progress.objective())
            ? ""
            : progress.feasible()
                ? "best " + Numbers.rounded(progress.objective(), digits)
                : "infeasible by " + Numbers.rounded(progress.violation(), 3);
    return String.format(
            Locale.ROOT,
            "%.1f s  %s evaluations  %s",
            seconds,
            Numbers.count(progress.evaluations()),
            best)
        .strip();
  }

  @Override
  public synchronized void close() {
    if (watched && !closed) {
      System.err.print(ERASE);
      System.err.flush();
    }
    closed = true;
  }
}
