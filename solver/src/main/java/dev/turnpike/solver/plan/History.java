package dev.turnpike.solver.plan;

import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.List;

/** The best score against evaluations, thinned so that its size grows with their logarithm. */
public final class History implements Persistent {
  private static final double SPACING = 1.02;

  /** The best score after so many evaluations. */
  public record Entry(long evaluations, Score score) {}

  private List<Entry> entries = new ArrayList<>();

  private final boolean gainsOnly;

  /** Without {@code gainsOnly} it follows a score that may also worsen. */
  public History(boolean gainsOnly) {
    this.gainsOnly = gainsOnly;
  }

  public void note(long evaluations, Score score) {
    int last = entries.size() - 1;
    if (score.failed() || (gainsOnly && last >= 0 && !score.beats(entries.get(last).score()))) {
      return;
    }
    if (last >= 1
        && entries.get(last).evaluations() <= entries.get(last - 1).evaluations() * SPACING) {
      entries.remove(last);
    }
    entries.add(new Entry(evaluations, score));
  }

  public List<Entry> entries() {
    return List.copyOf(entries);
  }

  public void clear() {
    entries.clear();
  }

  @Override
  public void persist(Archive archive) {
    entries =
        archive.keep(
            entries,
            new Entry(0, Score.WORST),
            entry -> new Entry(archive.keep(entry.evaluations()), archive.keep(entry.score())));
  }
}
