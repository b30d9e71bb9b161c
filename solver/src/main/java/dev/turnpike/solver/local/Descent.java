package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Batch.Newton.Action;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.NewtonState.Status;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;

/**
 * Newton's method on one smooth branch, a step to a batch. If one start for the states leads
 * nowhere, it tries the next: warm, then the one that its goal prefers, then the other.
 */
public final class Descent implements Search {
  /** The barrier parameter of a warm start. */
  private static final double WARM_BARRIER = 1e-4;

  /** After this many steps, and at each doubling, the decisions so far are scored. */
  private static final int FIRST_CHECKPOINT = 32;

  /** For each unknown and row: an iterate, its successor and a saved copy. */
  private static final int BYTES_PER_UNKNOWN = 200;

  private final Space space;
  private Branch branch;
  private double[] start;
  private Goal goal;

  /** How the present try began, and what is to be asked next. */
  private Action opening;

  private Action action;
  private boolean scoring;

  /** Before the first step, the state to start warm from. */
  private NewtonState state;

  private int steps;
  private Candidate best = Candidate.NONE;
  private Precision precision = Precision.NONE;
  private Status status = Status.UNDEFINED;
  private Stop stop = Stop.NONE;

  /** It starts warm if {@code earlier} has an iterate. */
  public Descent(Space space, double[] start, Branch branch, Goal goal, NewtonState earlier) {
    this(space, start, branch, goal, earlier.hasIterate() ? Action.START_WARM : preferred(goal));
    state = earlier.hasIterate() ? earlier : NewtonState.NONE;
  }

  private Descent(Space space, double[] start, Branch branch, Goal goal, Action opening) {
    this.space = space;
    this.start = start;
    this.branch = branch;
    this.goal = goal;
    this.opening = opening;
    action = opening;
    state = NewtonState.NONE;
  }

  private static Action preferred(Goal goal) {
    return goal.constantStates() ? Action.START_CONSTANT : Action.START_SIMULATED;
  }

  /** Only the shortest move that meets the constraints. */
  static Descent projection(Space space, double[] start, int[] held) {
    return new Descent(space, start, Branch.of(held), Goal.NEARBY, Action.PROJECT);
  }

  /** A placeholder to restore a saved descent into. */
  public static Descent blank(Space space) {
    return projection(space, new double[0], new int[0]);
  }

  /** Roughly the most bytes that a descent holds. */
  public static long memory(Space space) {
    long states = (long) space.states() * space.periods();
    return space.differentiable()
        ? BYTES_PER_UNKNOWN * (space.box().dimension() + states + space.rows())
        : 0;
  }

  @Override
  public Batch<?> ask() {
    if (scoring) {
      return Batch.Scores.of(decisions());
    }
    boolean warm = action == Action.START_WARM;
    double barrier =
        warm
            ? WARM_BARRIER
            : action == Action.START_CONSTANT ? Goal.FROM_AFAR.barrier() : goal.barrier();
    return new Batch.Newton(
        new double[][] {action.takesDecisions() ? start : state.packed()},
        action,
        branch,
        barrier,
        warm ? state : NewtonState.NONE);
  }

  private double[] decisions() {
    return space.coordinates().own(state.decisions());
  }

  @Override
  public void tell(double[][] outcomes) {
    if (scoring) {
      takeScore(new Candidate(decisions(), ScoresOutcome.scoreIn(outcomes[0])));
    } else {
      takeState(new NewtonState(outcomes[0]));
    }
  }

  private void takeState(NewtonState next) {
    state = next;
    steps += action == Action.STEP ? 1 : 0;
    action = steps < goal.iterations() ? Action.STEP : Action.STOP;
    Status now = next.header().status();
    scoring = now != Status.RUNNING || (steps >= FIRST_CHECKPOINT && Integer.bitCount(steps) == 1);
    if (branch.isRelaxed() && steps == 0 && next.header().floor() == Double.POSITIVE_INFINITY) {
      best = new Candidate(start, new Score(0, Double.POSITIVE_INFINITY));
      status = Status.INFEASIBLE;
      stop = Stop.CONVERGED;
    } else if (next.header().floor() > goal.rival()) {
      stop = Stop.STALLED;
    } else if (now == Status.UNDEFINED) {
      takeScore(new Candidate(start, Score.WORST));
    } else if (scoring && branch.isRelaxed()) {
      // A point between whole numbers must not be taken for one of the true model.
      takeScore(new Candidate(decisions(), next.header().score()));
    }
  }

  private void takeScore(Candidate scored) {
    scoring = false;
    NewtonState.Header header = state.header();
    // An exact end stands unless something scored on the way was truly better.
    if (best.point().length == 0 || scored.isCloseToOrBeats(best, header.uncertainty())) {
      best = scored;
      status = header.status();
      precision = new Precision(header.uncertainty(), header.stationarity());
    }
    if (header.status() == Status.RUNNING) {
      return;
    }
    if (steps < goal.iterations() && hasAnotherStart(header.status())) {
      opening =
          opening == Action.START_WARM
              ? preferred(goal)
              : goal.constantStates() ? Action.START_SIMULATED : Action.START_CONSTANT;
      action = opening;
      state = NewtonState.NONE;
    } else {
      stop =
          best.score().failed()
              ? Stop.FAILURES
              : status == Status.OPTIMAL || status == Status.INFEASIBLE
                  ? Stop.CONVERGED
                  : steps < goal.iterations() ? Stop.STALLED : Stop.ITERATIONS;
    }
  }

  private boolean hasAnotherStart(Status ended) {
    boolean failed =
        ended == Status.UNDEFINED
            || ended == Status.STALLED
            || (ended == Status.INFEASIBLE && goal.rival() == Double.POSITIVE_INFINITY);
    return failed
        && (opening == Action.START_WARM || (opening == preferred(goal) && space.states() > 0));
  }

  /** Whether the answer meets the first-order conditions. */
  public boolean isOptimal() {
    return status == Status.OPTIMAL;
  }

  /** Whether it ended at a local minimum of the excess, or a row that nothing moves is missed. */
  public boolean isInfeasible() {
    return status == Status.INFEASIBLE;
  }

  public Precision precision() {
    return precision;
  }

  /** Where it ended, to start a like problem from. */
  NewtonState end() {
    return state.hasIterate() && state.header().status() == Status.OPTIMAL
        ? state
        : NewtonState.NONE;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return best;
  }

  @Override
  public void persist(Archive archive) {
    branch =
        new Branch(
            archive.keep(branch.events()),
            archive.keep(branch.sides()),
            archive.keep(branch.lower()),
            archive.keep(branch.upper()));
    start = archive.keep(start);
    goal = goal.keep(archive);
    opening = archive.keep(opening);
    action = archive.keep(action);
    scoring = archive.keep(scoring);
    state = new NewtonState(archive.keep(state.packed()));
    steps = archive.keep(steps);
    best = archive.keep(best);
    precision = precision.keep(archive);
    status = archive.keep(status);
    stop = archive.keep(stop);
  }
}
