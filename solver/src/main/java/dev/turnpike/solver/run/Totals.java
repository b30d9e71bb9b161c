package dev.turnpike.solver.run;

import dev.turnpike.solver.plan.History;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The evaluation counts, best point and history of an {@link Execution}. The strands of a round are
 * merged as if they had run in lockstep, so the totals do not depend on scheduling.
 */
final class Totals implements Persistent {
  private final boolean gainsOnly;
  private final History history;
  private long evaluations;
  private long failures;
  private Candidate best = Candidate.NONE;

  /** The counts that each strand of the present round began it with. */
  private List<Opening> openings = List.of();

  private record Opening(long evaluations, long failures) {}

  /**
   * Without {@code gainsOnly}, a later round's best replaces an earlier one even if it is worse.
   */
  Totals(boolean gainsOnly) {
    this.gainsOnly = gainsOnly;
    history = new History(gainsOnly);
  }

  long evaluations(List<Strand> round) {
    return evaluations + IntStream.range(0, round.size()).mapToLong(i -> spent(round, i)).sum();
  }

  long failures(List<Strand> round) {
    return failures
        + IntStream.range(0, round.size())
            .mapToLong(i -> round.get(i).failures() - openings.get(i).failures())
            .sum();
  }

  Candidate best(List<Strand> round) {
    Candidate latest =
        round.stream().map(Strand::incumbent).reduce(Candidate.NONE, Candidate::orBetter);
    return gainsOnly || latest.score().failed() ? best.orBetter(latest) : latest;
  }

  List<History.Entry> history(List<Strand> round) {
    History whole = new History(gainsOnly);
    history.entries().forEach(entry -> whole.note(entry.evaluations(), entry.score()));
    noteAll(round, whole);
    return whole.entries();
  }

  /** Adds a round that has ended to the totals. */
  void close(List<Strand> round) {
    noteAll(round, history);
    round.forEach(strand -> strand.history().clear());
    evaluations = evaluations(round);
    failures = failures(round);
    best = best(round);
  }

  void open(List<Strand> round) {
    openings =
        round.stream().map(strand -> new Opening(strand.evaluations(), strand.failures())).toList();
  }

  private void noteAll(List<Strand> round, History into) {
    List<History.Entry> merged = new ArrayList<>();
    for (int i = 0; i < round.size(); i++) {
      for (History.Entry entry : round.get(i).history().entries()) {
        long own = entry.evaluations() - openings.get(i).evaluations();
        long all =
            IntStream.range(0, round.size())
                .mapToLong(other -> Math.min(own, spent(round, other)))
                .sum();
        merged.add(new History.Entry(evaluations + all, entry.score()));
      }
    }
    merged.sort(
        Comparator.comparingLong(History.Entry::evaluations).thenComparing(History.Entry::score));
    merged.forEach(entry -> into.note(entry.evaluations(), entry.score()));
  }

  private long spent(List<Strand> round, int i) {
    return round.get(i).evaluations() - openings.get(i).evaluations();
  }

  @Override
  public void persist(Archive archive) {
    history.persist(archive);
    evaluations = archive.keep(evaluations);
    failures = archive.keep(failures);
    best = archive.keep(best);
    openings =
        archive.keep(
            openings,
            new Opening(0, 0),
            each -> new Opening(archive.keep(each.evaluations()), archive.keep(each.failures())));
  }
}
