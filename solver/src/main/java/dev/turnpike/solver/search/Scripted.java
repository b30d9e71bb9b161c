package dev.turnpike.solver.search;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search written as plain steps that call for their evaluations. A step that calls for one that
 * is not yet known is abandoned, and run again from its start once it is. So a step must change no
 * field until it has made its last call, and should make few.
 */
public abstract class Scripted implements Search {
  private static final int HOPELESS_EVALUATIONS = 4000;
  private static final int HOPELESS_CALLS_OF_A_PROGRAM = 200;

  private static final class Unanswered extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unanswered() {
      super(null, null, false, false);
    }
  }

  protected final Space space;
  private final long mostEvaluations;

  /** The packed outcomes that the present step has received, in order. */
  private List<double[][]> answers = new ArrayList<>();

  private Candidate best = Candidate.NONE;
  private long evaluations;
  private long steps;
  private Stop stop = Stop.NONE;
  private int replayed;
  private @Nullable Batch<?> question;

  protected Scripted(Space space, long mostEvaluations) {
    this.space = space;
    this.mostEvaluations = mostEvaluations;
  }

  /** Takes one step, and returns why the search ends with it, or {@link Stop#NONE}. */
  protected abstract Stop step(Oracle oracle);

  /** As {@link #persist}, for the fields that steps change. */
  protected abstract void keep(Archive archive);

  /** The steps completed, by which each can name its own random stream. */
  protected final long steps() {
    return steps;
  }

  /** The evaluations of the steps completed. */
  protected final long evaluations() {
    return evaluations;
  }

  /** The best candidate of the steps completed. */
  protected final Candidate record() {
    return best;
  }

  /** The model's guess, or else a random point; where that fails, the best of a sample. */
  protected final Candidate start(Oracle oracle, RandomStream random, boolean fromGuess) {
    Box box = space.box();
    return steps == 0
        ? oracle.score(fromGuess && box.guessed() ? box.guess() : random.point(box))
        : Candidate.bestOf(
            oracle.score(
                Stream.generate(() -> random.point(box)).limit(Math.min(steps, 20)).toList()));
  }

  @Override
  public final Batch<?> ask() {
    proceed();
    return requireNonNull(question);
  }

  @Override
  public final void tell(double[][] outcomes) {
    answers.add(outcomes);
    question = null;
    proceed();
  }

  private void proceed() {
    while (question == null && stop == Stop.NONE) {
      List<Batch<?>> asked = new ArrayList<>();
      replayed = 0;
      try {
        stop = step(batch -> replay(batch, asked));
        conclude(asked);
      } catch (Unanswered e) {
        return;
      }
    }
  }

  private double[][] replay(Batch<?> batch, List<Batch<?>> asked) {
    if (replayed == answers.size()) {
      question = batch;
      throw new Unanswered();
    }
    asked.add(batch);
    return answers.get(replayed++);
  }

  private void conclude(List<Batch<?>> asked) {
    for (int k = 0; k < asked.size(); k++) {
      Batch<?> batch = asked.get(k);
      evaluations += batch.size();
      for (int i = 0; i < batch.size() && batch.runsTrueModel(); i++) {
        note(new Candidate(batch.points()[i], batch.score(answers.get(k)[i]).orElseThrow()));
      }
    }
    answers.clear();
    steps++;
    if (best.score().failed()
        && (stop != Stop.NONE
            || evaluations
                >= (space.differentiable() ? HOPELESS_EVALUATIONS : HOPELESS_CALLS_OF_A_PROGRAM))) {
      stop = Stop.FAILURES;
    } else if (stop == Stop.NONE && evaluations >= mostEvaluations) {
      stop = Stop.ITERATIONS;
    }
  }

  /** Takes note of a point whose score came from a batch that does not run the true model. */
  protected final void note(Candidate candidate) {
    best = best.orBetter(candidate);
  }

  @Override
  public final Stop stop() {
    return stop;
  }

  @Override
  public final Candidate best() {
    return best;
  }

  @Override
  public final void persist(Archive archive) {
    answers = archive.keep(answers, new double[0][], archive::keep);
    best = archive.keep(best);
    evaluations = archive.keep(evaluations);
    steps = archive.keep(steps);
    stop = archive.keep(stop);
    question = archive.loading() ? null : question;
    keep(archive);
  }
}
