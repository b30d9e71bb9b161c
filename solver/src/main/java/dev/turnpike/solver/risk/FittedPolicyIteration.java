package dev.turnpike.solver.risk;

import dev.turnpike.model.InputException;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.recursive.Fit;
import dev.turnpike.model.recursive.Level;
import dev.turnpike.model.recursive.Level.Family;
import dev.turnpike.model.recursive.RecursiveProblem;
import dev.turnpike.model.recursive.Sweep;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import dev.turnpike.solver.plan.Conclusion;
import dev.turnpike.solver.plan.Method;
import dev.turnpike.solver.plan.Plan;
import dev.turnpike.solver.plan.Setup;
import dev.turnpike.solver.plan.SingleSearch;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The method {@code fitted-policy-iteration}. It climbs through the sizes of a basis, each from the
 * fit of the last, until the estimated error is small enough. If a basis fails, it starts again
 * with another, and keeps the fit with the least error.
 */
public final class FittedPolicyIteration implements SingleSearch.Concluding {
  private static final String AUTO = "auto";
  private static final Option BASIS =
      new Option(
          "basis",
          AUTO,
          "chebyshev, smolyak, complete or spline; auto picks by the states, and tries others if that fails");
  private static final Option TOLERANCE =
      new Option(
          "tolerance", "1e-6", "the estimated error to stop at, as a share of the largest value");
  private static final Option MAX_NODES =
      new Option(
          "max_nodes", "as many as take about a minute", "the largest size of the basis to try");

  public static final Method METHOD =
      new Method(
          "fitted-policy-iteration",
          "The value function and the rule of a model with 'periods inf'.",
          List.of(BASIS, TOLERANCE, MAX_NODES),
          Set.of(Capability.RECURSION),
          FittedPolicyIteration::plan);

  /** The operations of one sweep at the largest size that is tried by default. */
  private static final double MOST_WORK = 3e8;

  /** No estimate is below this share of the largest value, over 1 less the discount factor. */
  private static final double ROUNDING = 1e-14;

  /** Splines and tensors are for so many states at most, unless a tensor is asked for. */
  private static final int FEW_STATES = 2;

  /** With this share of the states outside the box, a fit that was hard to make says nothing. */
  private static final double MOSTLY = 0.5;

  /** A spline is flat beyond the box, so it keeps the wall, made so much harder. */
  private static final double HARDER = 1e5;

  private static final int MOST_TENSOR_STATES = 4;

  /** For each node of each combination, in the kept directions of a linear solve. */
  private static final long BYTES_PER_NODE = 1000;

  private static final long USUAL_NODES = 10_000;

  private final RecursiveProblem problem;
  private final long seed;
  private final double tolerance;
  private final int mostNodes;
  private final boolean isChosen;
  private PolicyIteration iteration;
  private int rounds;
  private double lastError = Double.POSITIVE_INFINITY;

  /** The family that is being tried, and whether its start is being prepared, or any has been. */
  private Family wanted;

  private boolean preparing;
  private boolean prepared;
  private boolean brokeDown;

  private Candidate best = Candidate.NONE;
  private Stop stop = Stop.NONE;

  private static Plan plan(Setup setup) {
    setup.requireOneIsland(METHOD.name());
    return new SingleSearch(() -> new FittedPolicyIteration(setup), BYTES_PER_NODE * USUAL_NODES);
  }

  private FittedPolicyIteration(Setup setup) {
    problem = (RecursiveProblem) setup.problem();
    seed = setup.seed().value();
    tolerance = setup.options().number(TOLERANCE, 1e-14, 1);
    mostNodes = setup.options().whole(MAX_NODES, 1, 1_000_000, 0);
    String chosen =
        setup
            .options()
            .choice(
                BASIS,
                Stream.concat(Stream.of(AUTO), Stream.of(Family.values()).map(Family::word))
                    .toArray(String[]::new));
    isChosen = !chosen.equals(AUTO);
    Family family =
        isChosen
            ? Family.valueOf(chosen.toUpperCase(Locale.ROOT))
            : problem.states() <= FEW_STATES ? Family.CHEBYSHEV : Family.SMOLYAK;
    int most =
        family == Family.SPLINE
            ? FEW_STATES
            : family == Family.CHEBYSHEV ? MOST_TENSOR_STATES : Integer.MAX_VALUE;
    if (problem.states() > most) {
      throw new InputException(
          Options.place(BASIS),
          "the basis "
              + chosen
              + " takes at most "
              + most
              + " states, and the model has "
              + problem.states(),
          "Use smolyak or complete.");
    }
    wanted = family;
    iteration = fromZero(family, 0);
  }

  /** A fine level that starts from 0 may never settle, so each family starts at its first. */
  private PolicyIteration fromZero(Family family, double wall) {
    Level level = new Level(family, 0);
    return new PolicyIteration(
        problem,
        tolerance,
        level,
        new double[problem.size(level) * problem.combinations()],
        problem.guess(problem.size(level)),
        wall);
  }

  private Sweep check() {
    return new Sweep(problem, Sweep.Kind.CHECK, iteration.level, problem.checkedStates());
  }

  @Override
  public Batch<?> ask() {
    return iteration.finished()
        ? check()
            .batch(
                iteration.values,
                problem.controlsAt(iteration.level, iteration.controls, problem.checkedStates()),
                iteration.wall)
        : iteration.ask();
  }

  @Override
  public void tell(double[][] outcomes) {
    if (iteration.finished()) {
      judge(check().improved(outcomes));
      return;
    }
    iteration.tell(outcomes);
    if (iteration.stop() == Stop.INFEASIBLE) {
      stop = Stop.INFEASIBLE;
    } else if (iteration.finished()) {
      rounds += iteration.rounds;
      moveOn(iteration.stop() == Stop.CONVERGED);
    }
  }

  /**
   * From a level that has ended. One that has settled, and is left as it is, is checked next.
   *
   * <p>From a value of 0, nothing keeps a policy from using up a state that the model cannot do
   * without. If the first size fails so, it starts again from a quadratic, which is steady, fitted
   * with a wall about the box.
   */
  private void moveOn(boolean settled) {
    Level level = iteration.level;
    if (preparing) {
      preparing = false;
      iteration =
          settled
              ? following(
                  new Level(wanted, 0), wanted == Family.SPLINE ? HARDER * iteration.wall : 0)
              : iteration;
      if (!settled) {
        tryAnotherBasis(true);
      }
    } else if (level.step() == 0 && !prepared && needsPreparing(settled)) {
      prepare();
    } else if (!settled) {
      tryAnotherBasis(true);
    }
  }

  /** Leaving the box costs a spline nothing, so its rule may leave just for that. */
  private boolean needsPreparing(boolean settled) {
    RecursiveProblem.Trial trial =
        settled ? problem.tried(fit(Double.NaN)) : new RecursiveProblem.Trial(true, 1);
    brokeDown = trial.breaksDown();
    return brokeDown || (wanted == Family.SPLINE && trial.outside() > MOSTLY);
  }

  private void prepare() {
    preparing = true;
    prepared = true;
    iteration = fromZero(Family.COMPLETE, Double.MIN_NORMAL);
  }

  /** Another level, from the present fit. */
  private PolicyIteration following(Level next, double wall) {
    double[][] nodes = problem.nodes(next);
    return new PolicyIteration(
        problem,
        tolerance,
        next,
        problem.valuesAt(iteration.level, iteration.values, nodes),
        problem.controlsAt(iteration.level, iteration.controls, nodes),
        wall);
  }

  private void judge(Sweep.Improved checked) {
    if (!checked.trouble().isEmpty()) {
      iteration.trouble = checked.trouble();
      stop = Stop.INFEASIBLE;
      return;
    }
    Level level = iteration.level;
    double size = Vectors.largest(iteration.values);
    double residual =
        Vectors.largest(
            Vectors.minus(
                checked.values(),
                problem.valuesAt(level, iteration.values, problem.checkedStates())));
    double error = Math.max(residual, ROUNDING * size) / (1 - problem.discount());
    best =
        best.point().length == 0 || error < Fit.unpack(best.point()).error()
            ? candidate(error)
            : best;

    boolean grew = error >= lastError && level.family() != Family.SPLINE;
    boolean kinked = !isChosen && iteration.binds && level.equals(new Level(Family.CHEBYSHEV, 0));
    Optional<Level> finer = level.finer().filter(this::isAffordable);
    lastError = error;
    if (error <= tolerance * size) {
      best = candidate(error);
      stop = Stop.CONVERGED;
    } else if (grew || kinked || finer.isEmpty()) {
      tryAnotherBasis(grew);
    } else {
      iteration = following(finer.get(), iteration.wall);
    }
  }

  private boolean isAffordable(Level level) {
    return mostNodes > 0
        ? problem.size(level) <= mostNodes
        : problem.combinations() * problem.work(level, problem.size(level))
            <= (level.family() == Family.COMPLETE ? MOST_WORK / 2 : MOST_WORK);
  }

  /** {@code failed} says that this one did not settle, or got worse. */
  private void tryAnotherBasis(boolean failed) {
    boolean hasFit = best.point().length > 0;
    boolean wantsComplete = wanted == Family.SMOLYAK ? failed : wanted == Family.SPLINE && !hasFit;
    if (isChosen || !(wanted == Family.CHEBYSHEV || wantsComplete)) {
      stop = hasFit ? Stop.ITERATIONS : Stop.DIVERGED;
      return;
    }
    wanted = wantsComplete ? Family.COMPLETE : Family.SPLINE;
    lastError = Double.POSITIVE_INFINITY;
    if (prepared) {
      prepare();
    } else {
      iteration = fromZero(wanted, 0);
    }
  }

  private Fit fit(double error) {
    return new Fit(
        iteration.level,
        iteration.values,
        iteration.controls,
        iteration.wall,
        rounds,
        error,
        tolerance * Vectors.largest(iteration.values),
        seed);
  }

  private Candidate candidate(double error) {
    Fit fit = fit(error);
    double cost = problem.firstValue(fit.level(), fit.values());
    return Double.isFinite(cost) ? new Candidate(fit.pack(), new Score(cost, 0)) : Candidate.NONE;
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  /** Before any level has settled, that of the last improvement. */
  @Override
  public Candidate best() {
    return best.point().length > 0 || !iteration.isImproving() ? best : candidate(Double.NaN);
  }

  @Override
  public Conclusion conclusion() {
    Conclusion ended = Conclusion.of(stop, best);
    if (stop == Stop.INFEASIBLE) {
      return ended.refused(
          iteration.trouble
              + ". Every state in the boxes needs one: narrow the boxes, or widen the controls' bounds.");
    }
    // A fit can settle by ignoring what lies beyond the box.
    boolean escapes =
        stop != Stop.NONE
            && stop != Stop.DIVERGED
            && brokeDown
            && problem.outside(best.point()) > MOSTLY;
    return stop == Stop.DIVERGED || escapes
        ? Conclusion.of(Stop.DIVERGED, Candidate.NONE)
            .refused(
                "The value function did not settle. The value may be infinite, or the states may leave their boxes too far: check the discounting and the signs, widen the boxes, or narrow the controls' bounds.")
        : ended;
  }

  @Override
  public void persist(Archive archive) {
    iteration.persist(archive);
    rounds = archive.keep(rounds);
    lastError = archive.keep(lastError);

    wanted = archive.keep(wanted);
    preparing = archive.keep(preparing);
    prepared = archive.keep(prepared);
    brokeDown = archive.keep(brokeDown);
    best = archive.keep(best);
    stop = archive.keep(stop);
  }
}
