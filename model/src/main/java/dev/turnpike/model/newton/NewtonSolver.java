package dev.turnpike.model.newton;

import dev.turnpike.model.kkt.KktSolver;
import dev.turnpike.model.newton.InteriorPoint.Progress;
import dev.turnpike.model.newton.Simulation.Answer;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.NewtonState.Header;
import dev.turnpike.model.problem.NewtonState.Status;
import dev.turnpike.model.problem.Score;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole descent, as a pure function from one {@link NewtonState} to the next: the interior-point
 * method, its restoration phase, and the exact finish. For one thread at a time.
 */
public final class NewtonSolver {
  /** The barrier parameter at which the finish is first tried, and the last if that fails. */
  private static final double FINISH_MU = 3e-9;

  /** Beyond so many periods, it takes a smaller one to tell in which of them a limit binds. */
  private static final int LONG_HORIZON = 1000;

  private static final double LAST_MU = 1e-11;

  private static final double RESTART_MU = 1e-4;
  private static final int MOST_RESTARTS = 6;

  /** The first restoration ends at this share of its infeasibility, the second at its square. */
  private static final double RESTORED_SHARE = 0.1;

  /** A scaled excess that is the barrier's doing, and no sign that the rows cannot hold. */
  private static final double NO_EXCESS = 1e-7;

  /** A stationary point whose matrix needs more of a shift than this is no minimum. */
  private static final double SADDLE_SHIFT = 1e-2;

  private static final double NUDGE = 1e-2;
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /** A stalled iterate with no more error than this has met the limit of rounding. */
  private static final double ACCEPTABLE_ERROR = 1e-7;

  /** The same for what the barrier still does to the cost, as a share of the cost at stake. */
  private static final double ACCEPTABLE_EFFECT = 1e-6;

  /**
   * However large a multiplier, its row's tolerance excuses no more than this share of the cost.
   */
  private static final double MOST_TOLERATED = 1e-6;

  private enum Phase {
    OPTIMIZING,
    RESTORING,
    /** The rows cannot hold, so their largest excess is minimized in the model's own units. */
    NEAREST
  }

  private final InteriorPoint method;
  private final NewtonSystem system;
  private final Iterate at;
  private final Simulation simulation;
  private @Nullable Restoration restoration;

  /** The state that the fields hold now, if any. The next call mostly brings it back. */
  private WeakReference<double[]> current = new WeakReference<>(null);

  private Phase phase = Phase.OPTIMIZING;
  private int restarts;
  private double lastMu;

  /** While restoring: the barrier parameter to go back to, and the infeasibility to go back at. */
  private double resumeMu;

  private double restored;

  public NewtonSolver(NonlinearProgram program, Simulation simulation) {
    method = new InteriorPoint(program);
    system = method.system;
    at = method.at;
    this.simulation = simulation;
  }

  /** The state before the first step. A smaller barrier parameter stays nearer to the start. */
  public NewtonState begin(Start start, double mu) {
    return begin(start, mu, false);
  }

  /** The same, with the multipliers of an earlier descent on a like problem. */
  public NewtonState begin(Start start, double mu, NewtonState earlier) {
    load(earlier);
    return begin(start, mu, true);
  }

  private NewtonState begin(Start start, double mu, boolean warm) {
    current.clear();
    phase = Phase.OPTIMIZING;
    restarts = 0;
    lastMu = Math.max(LAST_MU, FINISH_MU * Math.min(1, (double) LONG_HORIZON / at.scaling.depth));
    resumeMu = 0;
    restored = 0;
    start.copyInto(at);
    at.mu = mu;
    return StartingPoint.prepare(method, warm)
        ? running(start.possible() ? Double.NaN : Double.POSITIVE_INFINITY)
        : NewtonState.undefined(simulation.decisions(start.x()));
  }

  /** The unknowns of a descent that has ended with an iterate. */
  public double[] unknowns(NewtonState ended) {
    load(ended);
    return at.x.clone();
  }

  /** Ends at once, at the nearest point that meets the rows, if a short move finds one. */
  public NewtonState project(Start start) {
    current.clear();
    start.scaleInto(system);
    int steps = Projection.run(system);
    return ended(steps < 0 ? Status.STALLED : Status.OPTIMAL, steps > 0 ? system.solver : null);
  }

  public NewtonState step(NewtonState state) {
    load(state);
    return phase == Phase.OPTIMIZING ? optimize() : restore();
  }

  /** Ends a descent where it stands. */
  public NewtonState stop(NewtonState state) {
    load(state);
    return ended(Status.STALLED, gains(phase == Phase.OPTIMIZING ? method : leaveRestoration()));
  }

  private NewtonState optimize() {
    Progress progress = method.iterate(lastMu);
    return switch (progress) {
      case MOVED -> running(method.floor);
      case SOLVED -> finish();
      case STALLED -> system.linearize() ? finish() : ended(Status.STALLED, null);
      case BLOCKED -> enterRestoration();
    };
  }

  private NewtonState enterRestoration() {
    resumeMu = at.mu;
    double mu = Math.min(InteriorPoint.MOST_MU, Math.max(at.mu, method.optimality.primal()));
    if (++restarts > MOST_RESTARTS || !restoration().begin(mu, true)) {
      return ended(Status.STALLED, gains(method));
    }
    restored =
        Math.max(
            NO_EXCESS, restoration().infeasibility() * StrictMath.pow(RESTORED_SHARE, restarts));
    phase = Phase.RESTORING;
    return running(Double.NaN);
  }

  private NewtonState restore() {
    Restoration restoring = restoration();
    Progress progress = restoring.iterate();
    if (phase == Phase.RESTORING && restoring.infeasibility() <= restored) {
      leaveRestoration();
      return restart(
          Math.max(resumeMu, Math.min(InteriorPoint.MOST_MU, Math.max(RESTART_MU, restored))));
    }
    if (progress == Progress.MOVED) {
      return running(restoring.method.floor > 0 ? Double.POSITIVE_INFINITY : Double.NaN);
    }
    InteriorPoint last = leaveRestoration();
    if (phase == Phase.RESTORING && progress != Progress.BLOCKED) {
      phase = Phase.NEAREST;
      return restoring.begin(RESTART_MU, false)
          ? running(Double.POSITIVE_INFINITY)
          : ended(Status.INFEASIBLE, null);
    }
    return ended(phase == Phase.NEAREST ? Status.INFEASIBLE : Status.STALLED, gains(last));
  }

  private InteriorPoint leaveRestoration() {
    restoration().handBack();
    return restoration().method;
  }

  private NewtonState restart(double mu) {
    phase = Phase.OPTIMIZING;
    at.mu = mu;
    return StartingPoint.prepare(method, false) ? running(Double.NaN) : ended(Status.STALLED, null);
  }

  /**
   * The exact finish stands if the true model bears it out, and else the better of the two ends.
   */
  private NewtonState finish() {
    // Beside a pole the weights grow without limit, and so make any error look small.
    double stake = Math.abs(system.derivatives.cost) + at.scaling.leastTotalWeight;
    boolean stationary =
        !at.scaling.swampsCost(system.derivatives)
            && method.optimality.error() <= ACCEPTABLE_ERROR
            && method.barrierEffect() <= ACCEPTABLE_EFFECT * stake;
    NewtonState interior = running(Double.NaN);
    current.clear();
    double uncertainty = uncertainty();
    double interiorCost = system.derivatives.cost;
    double ceiling = system.derivatives.cost + uncertainty + method.barrierEffect();
    double stationarity = method.optimality.dual();
    ActiveSetFinish finish = new ActiveSetFinish(system, method.step);
    boolean exact = finish.run() && !at.scaling.swampsCost(system.derivatives);
    if (exact && system.shift > SADDLE_SHIFT && restarts < MOST_RESTARTS) {
      load(interior);
      return leaveSaddle();
    }
    double promised = system.derivatives.cost;
    Answer finished = simulation.follow(at.x, exact ? system.solver : null);
    load(interior);
    if (exact
        && ceiling - promised <= stake
        && isInScale(finished, interiorCost)
        && reaches(finished, Math.min(ceiling, promised + uncertainty))) {
      return withIterate(
          new Header(
              Status.OPTIMAL, finished.score(), Double.NaN, uncertainty, finish.stationarity()),
          finished.decisions());
    }
    if (lastMu > LAST_MU) {
      lastMu = LAST_MU;
      return running(Double.NaN);
    }
    Answer inside = simulation.follow(at.x, gains(method));
    Answer best = inside.score().beats(finished.score()) ? inside : finished;
    return withIterate(
        stationary && isInScale(best, interiorCost) && reaches(best, ceiling)
            ? new Header(Status.OPTIMAL, best.score(), Double.NaN, uncertainty, stationarity)
            : new Header(Status.STALLED, best.score(), Double.NaN),
        best.decisions());
  }

  /**
   * The errors were measured against the interior cost, so they say nothing of a far smaller one.
   */
  private static boolean isInScale(Answer answer, double interiorCost) {
    return Math.abs(interiorCost) <= 2 * Math.max(1, Math.abs(answer.score().cost()));
  }

  private static boolean reaches(Answer answer, double cost) {
    return answer.score().feasible() && answer.score().cost() <= cost;
  }

  /** Symmetry can hold the steps on a saddle or a peak, so it is broken. */
  private NewtonState leaveSaddle() {
    restarts++;
    for (int j = 0; j < at.x.length; j++) {
      at.x[j] += NUDGE * at.scaling.size[j] * ((j + restarts) * GOLDEN_RATIO % 1 - 0.5);
    }
    return restart(RESTART_MU);
  }

  private double uncertainty() {
    double tolerated = 0;
    for (int p = system.inequalities.bounds; p < at.z.length; p++) {
      double size = at.scaling.rowSize[system.inequalities.index[p]];
      tolerated +=
          at.z[p] * (Score.TOLERANCE * Math.min(1, size / Score.SMALL) + Score.ROUNDING * size);
    }
    double terms = Math.abs(system.derivatives.cost) + at.scaling.totalWeight;
    return LineSearch.ROUNDING * Math.sqrt(at.scaling.depth + 100.0) * terms
        + Math.min(2 * tolerated, MOST_TOLERATED * Math.max(1, Math.abs(system.derivatives.cost)));
  }

  private static @Nullable KktSolver gains(InteriorPoint of) {
    return of.system.linearize() && of.step.factor() ? of.system.solver : null;
  }

  private Restoration restoration() {
    if (restoration == null) {
      restoration = new Restoration(system);
    }
    return restoration;
  }

  private NewtonState running(double floor) {
    double[] x = phase == Phase.OPTIMIZING ? at.x : restoration().method.at.x;
    return withIterate(new Header(Status.RUNNING, Score.WORST, floor), simulation.decisions(x));
  }

  private NewtonState ended(Status status, @Nullable KktSolver gains) {
    Answer answer = simulation.follow(at.x, gains);
    return NewtonState.of(new Header(status, answer.score(), Double.NaN), answer.decisions(), 0);
  }

  private NewtonState withIterate(Header header, double[] decisions) {
    Transfer counter = Transfer.counting();
    transfer(counter);
    NewtonState state = NewtonState.of(header, decisions, counter.position());
    transfer(Transfer.into(state.packed(), state.iterateStart()));
    current = new WeakReference<>(state.packed());
    return state;
  }

  private void load(NewtonState state) {
    if (state.packed() != current.get()) {
      transfer(Transfer.outOf(state.packed(), state.iterateStart()));
    }
    current.clear();
  }

  private void transfer(Transfer transfer) {
    phase = Phase.values()[transfer.move(List.of(Phase.values()).indexOf(phase))];
    restarts = transfer.move(restarts);
    lastMu = transfer.move(lastMu);
    resumeMu = transfer.move(resumeMu);
    restored = transfer.move(restored);
    if (phase == Phase.OPTIMIZING) {
      at.transfer(transfer);
    } else {
      restoration().transfer(transfer);
    }
  }
}
