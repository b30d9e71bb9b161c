package dev.turnpike.solver.plan;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import dev.turnpike.solver.search.Search;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search with its counts and limits: the unit of work that a worker can take over whole. It hands
 * out a batch in parts where the budget ends inside it, so that a larger budget carries on exactly.
 */
public final class Strand implements Persistent {
  private final int number;
  private final Search search;
  private final History history;
  private long evaluations;
  private long failures;
  private long steps;
  private Candidate incumbent = Candidate.NONE;
  private double[][] told = {};
  private long evaluationLimit;
  private long stepLimit = Long.MAX_VALUE;
  private double targetCost = Double.NEGATIVE_INFINITY;
  private @Nullable Batch<?> asked;

  public Strand(int number, Search search) {
    this.number = number;
    this.search = search;
    history = new History(!search.isProvisional());
  }

  public int number() {
    return number;
  }

  public Search search() {
    return search;
  }

  public long evaluations() {
    return evaluations;
  }

  /** The number of batches that the search has completed. */
  public long steps() {
    return steps;
  }

  public long failures() {
    return failures;
  }

  /** The best point that the true model is known to have; under forecasts, the latest best. */
  public Candidate incumbent() {
    return incumbent;
  }

  public History history() {
    return history;
  }

  /** Ends this strand's part in the round after so many more batches. */
  public Strand pauseAfter(int batches) {
    stepLimit = steps + batches;
    return this;
  }

  /** Allows so many more evaluations, or until a feasible point costs at most the target. */
  public void allow(long more, double targetCost) {
    evaluationLimit = evaluations + more;
    this.targetCost = targetCost;
  }

  public boolean reachedTarget() {
    return incumbent.score().feasible() && incumbent.score().cost() <= targetCost;
  }

  /** Whether the search has more to do in this round. */
  public boolean unfinished() {
    return !search.finished() && steps < stepLimit;
  }

  /** Whether it is unfinished and within its budget. The target stops it only between batches. */
  public boolean open() {
    return unfinished() && evaluations < evaluationLimit && (told.length > 0 || !reachedTarget());
  }

  /** See {@link Search#allowReuseOfPoints}. */
  public void allowReuseOfPoints() {
    search.allowReuseOfPoints();
  }

  public Batch<?> ask() {
    Batch<?> whole = whole();
    int end =
        (int)
            Math.min(
                whole.size(), told.length + Math.min(whole.size(), evaluationLimit - evaluations));
    return told.length == 0 && end == whole.size() ? whole : whole.slice(told.length, end);
  }

  /**
   * The points that will follow what {@link #ask} gives, as far as they are settled and within the
   * budget.
   */
  public List<double[]> ahead() {
    List<double[]> ahead = search.ahead();
    return ahead.subList(
        0,
        (int) Math.max(0, Math.min(ahead.size(), evaluationLimit - evaluations - whole().size())));
  }

  /** Takes the outcomes of what was asked, or of its first points. */
  public void tell(double[][] outcomes) {
    Batch<?> whole = whole();
    for (int i = 0; i < outcomes.length; i++) {
      evaluations++;
      Optional<Score> score = whole.score(outcomes[i]);
      if (score.isPresent()) {
        count(whole.points()[told.length + i], score.get());
      }
    }
    told =
        told.length == 0
            ? outcomes
            : Stream.concat(Stream.of(told), Stream.of(outcomes)).toArray(double[][]::new);
    if (told.length == whole.size()) {
      search.tell(told);
      told = new double[0][];
      asked = null;
      steps++;
      if (search.isProvisional() && !search.best().score().failed()) {
        incumbent = search.best();
        history.note(evaluations, incumbent.score());
      }
    }
  }

  private void count(double[] point, Score score) {
    if (score.failed()) {
      failures++;
    }
    boolean comparable = !search.isProvisional() || incumbent.score().failed();
    if (comparable && score.beats(incumbent.score())) {
      incumbent = new Candidate(point.clone(), score);
      history.note(evaluations, score);
    }
  }

  private Batch<?> whole() {
    if (asked == null) {
      asked = search.ask();
    }
    return asked;
  }

  @Override
  public void persist(Archive archive) {
    search.persist(archive);
    history.persist(archive);
    evaluations = archive.keep(evaluations);
    failures = archive.keep(failures);
    steps = archive.keep(steps);
    incumbent = archive.keep(incumbent);
    told = archive.keep(told);
    evaluationLimit = archive.keep(evaluationLimit);
    stepLimit = archive.keep(stepLimit);
    targetCost = archive.keep(targetCost);
    asked = archive.loading() ? null : asked;
  }
}
