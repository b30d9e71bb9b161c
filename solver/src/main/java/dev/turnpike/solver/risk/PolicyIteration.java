package dev.turnpike.solver.risk;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.recursive.Level;
import dev.turnpike.model.recursive.RecursiveProblem;
import dev.turnpike.model.recursive.Sweep;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Policy iteration at the nodes of one level, until the values settle. */
final class PolicyIteration implements Search {
  private static final int MOST_ROUNDS = 60;
  private static final int MOST_ROUNDS_OF_A_SPLINE = 150;

  /**
   * The values have settled once an improvement changes them by this share, times 1 less the
   * discount factor.
   */
  private static final double SETTLED = 1e-10;

  private static final double ROUNDING = 2e-13;

  /** Or by this share of what the job tolerates, if the changes have stopped falling. */
  private static final double NOISE = 1e-2;

  /** Distant controls are tried again from this many times the last change on. */
  private static final double NEARLY = 1e3;

  /** A policy is followed for so many sweeps, or for twice 1 / (1 - b) if that is more. */
  private static final int SWEEPS = 50;

  private static final int MOST_SWEEPS = 1000;

  /** It is evaluated until the changes are this share of the first. */
  private static final double EVALUATED = 1e-3;

  private static final int MOST_PRODUCTS = 120;

  /**
   * From a value of 0, the linear system is solved only after so many rounds in a row have made
   * progress, since an unstable policy's solution is not its value.
   */
  private static final int TRUSTED = 5;

  private static final double OVERFLOW = 1e100;

  /**
   * After the first round, a wall is set to so many times the cost of the dearest period for ever.
   */
  private static final double WALL = 10;

  private enum Phase {
    IMPROVE,
    FOLLOW,
    SOLVE
  }

  private final RecursiveProblem problem;
  private final double tolerance;
  Level level;
  double[] values;
  double[] controls;
  int rounds;

  /** As for {@link Fit}. */
  double wall;

  /** Whether a bound or a constraint held the controls anywhere in the last improvement. */
  boolean binds;

  /** Where no control is feasible, if that ended it. */
  String trouble = "";

  private Phase phase = Phase.IMPROVE;
  private boolean scans = true;
  private boolean isWarm;

  /** The period's costs under the present policy, and the values that its improvement gave. */
  private double[] costs = {};

  private double[] improved = {};
  private ConjugateResiduals system = new ConjugateResiduals(new double[0], new double[0]);
  private double change = Double.POSITIVE_INFINITY;
  private double firstRange;
  private int steps;
  private int progress;
  private Stop stop = Stop.NONE;

  PolicyIteration(
      RecursiveProblem problem,
      double tolerance,
      Level level,
      double[] values,
      double[] controls,
      double wall) {
    this.wall = wall;
    isWarm = Vectors.largest(values) > 0;
    progress = isWarm ? TRUSTED : 0;
    this.problem = problem;
    this.tolerance = tolerance;
    this.level = level;
    this.values = values;
    this.controls = controls;
  }

  private Sweep sweep() {
    return new Sweep(
        problem,
        phase != Phase.IMPROVE ? Sweep.Kind.FOLLOW : scans ? Sweep.Kind.SCAN : Sweep.Kind.IMPROVE,
        level,
        problem.nodes(level));
  }

  @Override
  public Batch<?> ask() {
    return sweep().batch(phase == Phase.SOLVE ? system.residual : values, controls, wall);
  }

  @Override
  public void tell(double[][] outcomes) {
    switch (phase) {
      case IMPROVE -> improve(sweep().improved(outcomes));
      case FOLLOW -> follow(sweep().followed(outcomes));
      case SOLVE -> solve(sweep().followed(outcomes));
    }
    stop = stop == Stop.NONE && !(Vectors.largest(values) < OVERFLOW) ? Stop.DIVERGED : stop;
  }

  private void improve(Sweep.Improved found) {
    trouble = found.trouble();
    if (!trouble.isEmpty()) {
      // Later, the same controls are still feasible, so it is the fit that has overflowed.
      stop = rounds == 0 ? Stop.INFEASIBLE : Stop.DIVERGED;
      return;
    }
    rounds++;
    controls = found.controls();
    costs = found.costs();
    binds = found.binds();
    improved = found.values();
    double[] changes = Vectors.minus(improved, values);
    double last = change;
    change = Vectors.largest(changes);
    progress = change < last || isWarm ? progress + 1 : 0;
    double unit = (1 - problem.discount()) * Vectors.largest(improved);
    if (wall > 0 && !isWarm && rounds == 1) {
      wall =
          WALL
              * (Vectors.largest(costs) > 0 ? Vectors.largest(costs) : 1)
              / (1 - problem.discount());
      change = Double.POSITIVE_INFINITY;
      return;
    }
    boolean settled =
        change <= settled() || (change <= NOISE * tolerance * unit && change > last / 2);
    stop =
        settled && scans
            ? Stop.CONVERGED
            : rounds >= (isSpline() ? MOST_ROUNDS_OF_A_SPLINE : MOST_ROUNDS)
                ? Stop.DIVERGED
                : Stop.NONE;
    scans = settled || change <= NEARLY * settled();
    steps = 0;

    firstRange = range(changes);
    if (!settled && !isSpline() && progress >= TRUSTED) {
      system = new ConjugateResiduals(values, changes);
      phase = Phase.SOLVE;
    } else {
      phase = settled ? Phase.IMPROVE : Phase.FOLLOW;
    }
    values = improved;
  }

  /** Whether the next batch is an improvement, and not the first. */
  boolean isImproving() {
    return phase == Phase.IMPROVE && rounds > 0;
  }

  private double settled() {
    return Math.max(ROUNDING, SETTLED * (1 - problem.discount())) * Vectors.largest(improved);
  }

  private boolean isSpline() {
    return level.family() == Level.Family.SPLINE;
  }

  /** Ends with the shift of MacQueen and Porteus, or else discards the sweeps if they diverge. */
  private void follow(double[] later) {
    Vectors.addScaled(later, 1, costs);
    double[] changes = Vectors.minus(later, values);
    double range = range(changes);
    double b = problem.discount();
    values = later;
    if (!(range <= 2 * firstRange + settled())) {
      values = improved;
      phase = Phase.IMPROVE;
    } else if (++steps >= Math.max(SWEEPS, Math.min(MOST_SWEEPS, 2 / (1 - b)))
        || range <= EVALUATED * firstRange) {
      double shift = b / (1 - b) * (DoubleStream.of(changes).min().orElseThrow() + range / 2);
      Arrays.setAll(later, k -> later[k] + shift);
      phase = Phase.IMPROVE;
    }
  }

  private static double range(double[] numbers) {
    double lowest = numbers[0];
    double highest = numbers[0];
    for (double each : numbers) {
      lowest = Math.min(lowest, each);
      highest = Math.max(highest, each);
    }
    return highest - lowest;
  }

  private void solve(double[] product) {
    system.step(product);
    if (++steps >= MOST_PRODUCTS
        || !(Vectors.largest(system.residual)
            > Math.max(EVALUATED * EVALUATED * change, settled() / 4))) {
      values = system.solution;
      system = new ConjugateResiduals(new double[0], new double[0]);
      phase = Phase.IMPROVE;
    }
  }

  @Override
  public Stop stop() {
    return stop;
  }

  /** Its fit is read from its fields. */
  @Override
  public Candidate best() {
    return Candidate.NONE;
  }

  @Override
  public void persist(Archive archive) {
    level = Level.of(archive.keep(level.code()));
    values = archive.keep(values);
    controls = archive.keep(controls);
    rounds = archive.keep(rounds);
    wall = archive.keep(wall);
    binds = archive.keep(binds);
    trouble = archive.keep(trouble);
    phase = archive.keep(phase);
    scans = archive.keep(scans);
    isWarm = archive.keep(isWarm);
    costs = archive.keep(costs);
    improved = archive.keep(improved);
    system.persist(archive);
    change = archive.keep(change);
    firstRange = archive.keep(firstRange);
    steps = archive.keep(steps);
    progress = archive.keep(progress);
    stop = archive.keep(stop);
  }
}
