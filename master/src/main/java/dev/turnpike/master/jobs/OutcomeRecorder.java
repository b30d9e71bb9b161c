package dev.turnpike.master.jobs;

import dev.turnpike.common.task.Calls;
import dev.turnpike.common.task.Reply;
import dev.turnpike.common.task.Tally;
import dev.turnpike.common.task.Task;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.solver.Result;
import dev.turnpike.solver.run.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Writes a run's costly outcomes to its journal, and keeps what its program complained of. Not
 * thread-safe.
 */
final class OutcomeRecorder {
  /** Outcomes that took this long each are journaled. */
  private static final double JOURNAL_MIN_SECONDS = 1e-3;

  /**
   * That threshold applies for each so many numbers in an outcome, since writing them takes time
   * too.
   */
  private static final double JOURNAL_UNIT_NUMBERS = 32;

  private static final Comparator<Task.Trials> EARLIER =
      Comparator.comparingInt(Task.Trials::strand).thenComparingLong(Task.Trials::first);

  private final Study study;
  private final Journal journal;
  private final List<Calls> unsaved = new ArrayList<>();
  private long timeouts;

  /** The earliest calls at which the program failed. Which arrive first is chance. */
  private Optional<Calls> failed = Optional.empty();

  OutcomeRecorder(Study study, Journal journal) {
    this.study = study;
    this.journal = journal;
  }

  /** Takes note of outcomes, for the next {@link #save}. */
  void add(Task.Trials trials, Reply.Outcomes outcomes) {
    Tally tally = outcomes.tally();
    Calls calls = new Calls(study, trials, outcomes.rows(), tally.complaint());
    double units = Math.max(1, outcomes.rows()[0].length / JOURNAL_UNIT_NUMBERS);
    if (study.program().isPresent()
        || tally.evaluationSeconds() >= JOURNAL_MIN_SECONDS * units * trials.size()) {
      unsaved.add(calls);
    }
    timeouts += tally.timeouts();
    if (!tally.complaint().isEmpty()
        && failed.stream().allMatch(earliest -> EARLIER.compare(trials, earliest.trials()) < 0)) {
      failed = Optional.of(calls);
    }
  }

  /** Writes all that has been added, together. */
  void save() {
    for (Calls calls : unsaved) {
      if (study.program().isPresent()) {
        journal.list(calls);
      }
      journal.record(calls.trials(), calls.outcomes());
    }
    unsaved.clear();
    journal.flush();
  }

  Result withFailureWarning(Result result) {
    Tally recalled = journal.recalledFailures();
    String said =
        recalled.complaint().isEmpty()
            ? failed.map(Calls::complaint).orElse("")
            : recalled.complaint();
    long late = recalled.timeouts() + timeouts;
    return said.isEmpty()
        ? result
        : result.withWarning(
            Numbers.count(result.failures())
                + " evaluations failed"
                + (late == 0 ? "" : " (" + Numbers.count(late) + " by running out of time)")
                + ". "
                + said);
  }
}
