package dev.turnpike.solver.risk;

import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.tree.TreeProblem;
import dev.turnpike.solver.auto.AutoMethod;
import dev.turnpike.solver.findings.Evidence;
import dev.turnpike.solver.findings.Restarts;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.Strand;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The method {@code tree}: a descent on the tree of hazards. As {@code auto}, it is restarted until
 * enough runs agree.
 */
public final class TreeMethod implements Plan {
  private static final Set<Capability> NEEDS = Set.of(Capability.TREE);

  public static final Method METHOD =
      new Method(
          "tree",
          "Differential dynamic programming over every history of the hazards. Stops at a local optimum.",
          List.of(),
          NEEDS,
          setup -> new TreeMethod(setup, 1));

  public static final Method RESTARTED =
      new Method(
          "auto",
          "The method tree, restarted until runs agree.",
          List.of(AutoMethod.AGREEMENT),
          NEEDS,
          setup -> new TreeMethod(setup, AutoMethod.required(setup)));

  private static final int MOST_ROUNDS = 8;

  /** Two costs are the same within this share of their size, or this much. */
  private static final double SAME = 1e-8;

  private static final double NEGLIGIBLE = 1e-14;
  private static final double RUNAWAY = 1e19;

  private final TreeProblem problem;
  private final Seed seed;
  private final int required;
  private Candidate best = Candidate.NONE;

  /** The costs at which runs have converged. */
  private double[] optima = {};

  private int runs;
  private Stop stop = Stop.NONE;

  private TreeMethod(Setup setup, int required) {
    setup.requireOneIsland("tree");
    this.required = required;
    problem = (TreeProblem) setup.problem();
    seed = setup.seed();
  }

  @Override
  public Search search(int number) {
    return new TreeRun(problem, seed, number, new double[0]);
  }

  @Override
  public List<Strand> nextRound(List<Strand> last) {
    Score before = best.score();
    last.forEach(strand -> enter(strand.search()));
    boolean rivals = agreeing() < optima.length;
    // Each branch may have optima of its own, so after any disagreement a whole round must gain
    // nothing.
    boolean settled =
        agreeing() >= (rivals ? 2 * required - 1 : required) && (!rivals || agrees(before.cost()));
    if (runs > 0
        && (required == 1
            || settled
            || runs >= MOST_ROUNDS * required
            || !best.score().feasible()
            || hasRunAway())) {
      stop =
          best.score().failed()
              ? Stop.FAILURES
              : required > 1
                  ? (settled ? Stop.AGREEMENT : Stop.RESTARTS)
                  : last.get(0).search().stop();
      return List.of();
    }
    int first = runs;
    runs += required;
    return IntStream.range(first, runs)
        .mapToObj(
            number ->
                rivals && number > first
                    ? new Strand(number, new TreeRun(problem, seed, number, best.point()))
                    : start(number))
        .toList();
  }

  private void enter(Search run) {
    Candidate end = run.best();
    boolean converged = run.stop() == Stop.CONVERGED;
    boolean tied = end.score().feasible() && best.score().feasible() && agrees(end.score().cost());
    if (best.point().length == 0
        || (tied ? converged && (agreeing() == 0 || end.beats(best)) : end.beats(best))) {
      best = end;
    }
    if (converged) {
      optima =
          DoubleStream.concat(DoubleStream.of(optima), DoubleStream.of(end.score().cost()))
              .toArray();
    }
  }

  private boolean agrees(double cost) {
    return Math.abs(cost - best.score().cost()) <= SAME * Math.abs(cost) + NEGLIGIBLE;
  }

  private int agreeing() {
    return (int) DoubleStream.of(optima).filter(this::agrees).count();
  }

  private boolean hasRunAway() {
    return best.score().feasible()
        && (best.score().hasOverflowed() || problem.furthest(best.point()) >= RUNAWAY);
  }

  @Override
  public Conclusion conclusion() {
    Conclusion ended =
        Conclusion.of(stop, best)
            .withFindings(required == 1 ? List.of() : List.of(new Restarts(runs, agreeing())));
    if (hasRunAway()) {
      return ended.refused(
          "The model is unbounded: a control runs away. Give it a bound, or check the sign of the objective.");
    }
    if (stop == Stop.AGREEMENT) {
      return ended.withEvidence(Evidence.of(Evidence.AGREEMENT));
    }
    if (stop == Stop.CONVERGED || !best.score().feasible()) {
      return ended;
    }
    return ended.withWarning(
        agreeing() == 0
            ? "The descent ended while some node could still gain, so this may not be even a local optimum. A jump in the equations can cause that, or a probability that reaches 0 or 1. Smooth it, as in: 1 - exp(-rate)"
            : "Only "
                + agreeing()
                + " of "
                + runs
                + " runs reached this value, so a better one may exist. Try other seeds, or tighter bounds.");
  }

  @Override
  public boolean seeksEvidence() {
    return true;
  }

  @Override
  public long memory() {
    return required * problem.memory();
  }

  @Override
  public void persist(Archive archive) {
    best = archive.keep(best);
    optima = archive.keep(optima);
    runs = archive.keep(runs);
    stop = archive.keep(stop);
  }
}
