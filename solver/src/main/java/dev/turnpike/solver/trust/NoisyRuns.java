package dev.turnpike.solver.trust;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.cmaes.NoisyCmaEs;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Persistent;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs of CMA-ES on a noisy objective, until enough agree within the noise. Each end is judged by
 * fresh draws, and the best by further ones, since it may owe its place to luck.
 */
final class NoisyRuns implements Run {
  private static final int JUDGING_DRAWS = 30;
  private static final int FINAL_DRAWS = 50;

  /** The final draws take no more than one evaluation in so many of a budget. */
  private static final int BUDGET_PER_DRAW = 25;

  private static final int FEWEST_DRAWS = 5;

  /** Two means agree within so many standard errors of their difference. */
  private static final double AGREEING_ERRORS = 2.5;

  private static final int MOST_RUNS = 10;

  /** A run, and once it has ended, the draws at its answer. */
  private final class Attempt implements Persistent {
    final int number;
    final NoisyCmaEs search;
    final PopulationRun run;
    Optional<Draws> draws = Optional.empty();
    boolean fellBack;

    Attempt(int number) {
      this.number = number;
      Seed seed = settings.seed().derive("noisy", number);
      Box box = settings.space().box();
      search =
          new NoisyCmaEs(
              box,
              seed,
              number == 0 ? settings.start() : seed.stream("start", 0).point(box),
              settings.parallel() / settings.agreement());
      run = new PopulationRun(search);
    }

    /** Ends the search where it stands, and draws at its answer. */
    void judge(int count) {
      draws = Optional.of(new Draws(fellBack ? search.fallback() : search.best().point(), count));
    }

    Optional<double[]> propose(long ticket, int count) {
      if (draws.isEmpty() && run.hasEnded()) {
        judge(count);
      }
      if (draws.filter(own -> own.hasEnded() && !own.best().score().feasible()).isPresent()
          && !fellBack) {
        fellBack = true;
        judge(count);
      }
      return draws.isPresent() ? draws.get().propose(ticket) : run.propose(ticket);
    }

    void learn(long ticket, Sample sample) {
      draws.ifPresentOrElse(own -> own.learn(ticket, sample), () -> run.learn(ticket, sample));
    }

    boolean isJudged() {
      return draws
          .filter(own -> own.hasEnded() && (fellBack || own.best().score().feasible()))
          .isPresent();
    }

    Candidate best() {
      return draws
          .filter(own -> own.count() >= FEWEST_DRAWS || own.hasEnded())
          .map(Draws::best)
          .orElseGet(search::best);
    }

    @Override
    public void persist(Archive archive) {
      run.persist(archive);
      draws = archive.keep(draws, Draws::none);
      fellBack = archive.keep(fellBack);
    }
  }

  private final Settings settings;
  private List<Attempt> attempts = new ArrayList<>();

  /** The number of the attempt whose answer is being drawn for the last time, once there is one. */
  private int chosen = -1;

  private int judged;
  private int agreeing;
  private Stop stop = Stop.NONE;

  NoisyRuns(Settings settings) {
    this.settings = settings;
  }

  /** The evaluations that the final draws need, with a few in case the mean is of no use. */
  private int finalDraws() {
    return (int)
        Math.max(
            FEWEST_DRAWS,
            Math.min(FINAL_DRAWS, settings.budget().orElse(Long.MAX_VALUE) / BUDGET_PER_DRAW));
  }

  /** {@code spent} counts the evaluations so far, with those that are out. */
  void respectBudget(long spent) {
    if (stop == Stop.NONE
        && settings.budget().orElse(Long.MAX_VALUE) - spent <= finalDraws() + 2
        && leader().isPresent()) {
      conclude(Stop.EVALUATIONS);
    }
  }

  @Override
  public Optional<double[]> propose(long ticket) {
    if (stop != Stop.NONE) {
      return attempts.get(chosen).propose(ticket, finalDraws());
    }
    for (Attempt attempt : attempts) {
      Optional<double[]> point = attempt.propose(ticket, JUDGING_DRAWS);
      if (point.isPresent()) {
        return point;
      }
    }
    if (attempts.size() >= mostRuns()) {
      return Optional.empty();
    }
    attempts.add(new Attempt(attempts.size()));
    return attempts.get(attempts.size() - 1).propose(ticket, JUDGING_DRAWS);
  }

  private int mostRuns() {
    return Math.max(MOST_RUNS, 2 * settings.agreement());
  }

  @Override
  public void learn(long ticket, Sample sample) {
    attempts.forEach(attempt -> attempt.learn(ticket, sample));
    List<Draws> ends =
        attempts.stream()
            .filter(Attempt::isJudged)
            .map(attempt -> attempt.draws.orElseThrow())
            .toList();
    if (stop == Stop.NONE && ends.size() > judged) {
      judged = ends.size();
      Draws best =
          ends.stream().min(Comparator.comparing(each -> each.best().score())).orElseThrow();
      agreeing =
          (int)
              ends.stream()
                  .filter(
                      each ->
                          each.best()
                              .score()
                              .agreesWith(
                                  best.best().score(),
                                  AGREEING_ERRORS
                                      * Math.sqrt(
                                          square(each.standardError())
                                              + square(best.standardError()))))
                  .count();
      if (isConfirmed() || judged >= mostRuns()) {
        conclude(isConfirmed() ? Stop.AGREEMENT : Stop.RESTARTS);
      }
    }
  }

  private static double square(double value) {
    return Double.isNaN(value) ? 0 : value * value;
  }

  private Optional<Attempt> leader() {
    return attempts.stream()
        .filter(attempt -> attempt.best().point().length > 0)
        .min(Comparator.comparing(attempt -> attempt.best().score()));
  }

  private void conclude(Stop reason) {
    Attempt leader = leader().orElseThrow();
    leader.judge(finalDraws());
    chosen = leader.number;
    stop = reason;
  }

  boolean isConfirmed() {
    return agreeing >= settings.agreement();
  }

  Restarts restarts() {
    return new Restarts(judged, agreeing);
  }

  /** The draws from which the answer's cost comes, if any does. */
  Optional<Draws> draws() {
    return answer()
        .flatMap(attempt -> attempt.draws)
        .filter(own -> own.count() >= FEWEST_DRAWS || own.hasEnded());
  }

  private Optional<Attempt> answer() {
    return chosen >= 0 ? Optional.of(attempts.get(chosen)) : leader();
  }

  Stop stop() {
    return stop;
  }

  @Override
  public boolean hasEnded() {
    return chosen >= 0 && attempts.get(chosen).isJudged();
  }

  @Override
  public Candidate best() {
    return answer().map(Attempt::best).orElse(Candidate.NONE);
  }

  @Override
  public void persist(Archive archive) {
    int count = archive.keep(attempts.size());
    if (archive.loading()) {
      attempts =
          IntStream.range(0, count)
              .mapToObj(Attempt::new)
              .collect(Collectors.toCollection(ArrayList::new));
    }
    attempts.forEach(attempt -> attempt.persist(archive));
    chosen = archive.keep(chosen);
    judged = archive.keep(judged);
    agreeing = archive.keep(agreeing);
    stop = archive.keep(stop);
  }
}
