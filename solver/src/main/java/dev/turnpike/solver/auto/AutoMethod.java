package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.text.Option;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Conclusion;
import dev.turnpike.solver.search.Method;
import dev.turnpike.solver.search.Plan;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Seed;
import dev.turnpike.solver.search.Setup;
import dev.turnpike.solver.search.Stop;
import dev.turnpike.solver.search.Strand;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The method {@code auto}: rounds of independent restarts, each with more effort, until they agree.
 */
public final class AutoMethod implements Plan {
  private static final Option AGREEMENT =
      new Option("agreement", "3", "independent runs that must reach the best value");

  public static final Method METHOD =
      new Method(
          "auto",
          "Global search, then descent on the model's smooth branches, restarted until runs agree.",
          List.of(AGREEMENT),
          Set.of(Capability.VALUES),
          AutoMethod::new);

  /**
   * Runs that end at a kink, or have no derivatives, agree within this share of their early spread.
   */
  private static final double ROUGH_SHARE = 1e-6;

  private static final int SAME_ULPS = 2000;

  private final Setup setup;
  private final int required;
  private final int width;
  private List<Score> scores = new ArrayList<>();
  private Candidate best = Candidate.NONE;
  private double scale = Double.POSITIVE_INFINITY;

  /** Where a run ended whose forecasts never came true. */
  private Candidate diverged = Candidate.NONE;

  private boolean exact;
  private double uncertainty;
  private int level;
  private Stop stop = Stop.NONE;

  private AutoMethod(Setup setup) {
    this.setup = setup;
    required = setup.options().whole(AGREEMENT, 1, 100);
    width = Math.max(setup.islands(), (required + 1) / 2);
  }

  /** The number holds the restart's place in line and its level of effort. */
  @Override
  public Search search(int number) {
    Seed seed = setup.seed().derive("restart", number / Effort.LEVELS);
    Effort effort = Effort.of(setup, number % Effort.LEVELS);
    return setup.space().hasForecasts()
        ? new EquilibriumRestart(setup.space(), seed, effort)
        : new Restart(setup.space(), seed, effort);
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    Score before = best.score();
    last.forEach(strand -> enter((Attempt) strand.search()));
    if (!last.isEmpty()
        && (agreeing() < scores.size() || (level == 0 && Effort.isWorthwhile(setup, 1)))) {
      level++;
    }
    boolean nearing = best.score().violation() > 0 && best.score().beats(before) && level < 3;
    if (!last.isEmpty() && best.score().failed() && !nearing) {
      stop = diverged.score().failed() ? Stop.FAILURES : Stop.DIVERGED;
    } else if (isSettled()) {
      stop = Stop.AGREEMENT;
    } else if (!Effort.isAffordable(setup, level)) {
      stop = Stop.RESTARTS;
    }
    // While all agree, only as many more runs start as are needed.
    int count =
        agreeing() == scores.size() && !scores.isEmpty()
            ? Math.min(width, required - scores.size())
            : width;
    return stop != Stop.NONE
        ? List.of()
        : IntStream.range(0, count)
            .mapToObj(k -> start((scores.size() + k) * Effort.LEVELS + level))
            .toList();
  }

  private void enter(Attempt restart) {
    if (restart.stop() == Stop.DIVERGED) {
      scores.add(Score.WORST);
      diverged = restart.best();
      return;
    }
    scores.add(restart.best().score());
    scale = restart.scale() > 0 ? Math.min(scale, restart.scale()) : scale;
    if (restart.best().beats(best)) {
      best = restart.best();
      exact = restart.isExact();
      uncertainty = restart.uncertainty();
    }
  }

  /** Where some runs ended elsewhere there are several optima, so more must agree. */
  private boolean isSettled() {
    long agreeing = agreeing();
    return agreeing >= required + Math.min(required - 1, scores.size() - agreeing);
  }

  private long agreeing() {
    return scores.stream().filter(this::agreesWithBest).count();
  }

  private boolean agreesWithBest(Score score) {
    Score leader = best.score();

    double allowed = exact ? 10 * uncertainty : Double.isFinite(scale) ? ROUGH_SHARE * scale : 0;
    return score.agreesWith(leader, allowed + SAME_ULPS * Math.ulp(leader.cost()));
  }

  @Override
  public Conclusion conclusion() {
    List<String> warnings =
        stop == Stop.RESTARTS && agreeing() < required
            ? List.of(
                "Only "
                    + agreeing()
                    + " of "
                    + scores.size()
                    + " independent runs reached this value, so a better one may exist. Try other seeds, or tighter bounds.")
            : List.of();
    Restarts restarts = new Restarts(scores.size(), agreeing());
    return new Conclusion(
        stop, stop == Stop.DIVERGED ? diverged : best, warnings, terms -> List.of(restarts), "");
  }

  @Override
  public long memory() {
    long n = setup.dimension();
    long members = Effort.of(setup, Effort.LEVELS - 1).population();
    return width * (Setup.populationBytes(members, n) + Descent.memory(setup.space()));
  }

  @Override
  public void persist(Archive archive) {
    scores = archive.keep(scores, Score.WORST, archive::keep);
    best = archive.keep(best);
    scale = archive.keep(scale);
    diverged = archive.keep(diverged);
    exact = archive.keep(exact);
    uncertainty = archive.keep(uncertainty);
    level = archive.keep(level);
    stop = archive.keep(stop);
  }
}
