package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming on one branch. Where the linearized constraints cannot be met,
 * it minimizes the largest excess until they can, or until that stops falling.
 */
final class Sqp implements Descender {
  /** A step this small, relative to its coordinate, ends the descent. */
  private static final double SMALLEST_STEP = 1e-13;

  private static final int MOST_BLIND_STEPS = 2;
  private static final int MOST_SETBACKS = 3;
  private static final int MOST_RESTORATIONS = 10;

  private enum Phase {
    START,
    SLOPES,
    /** Slopes again, from just inside the box, because some were not finite. */
    INNER_SLOPES,
    STEP
  }

  private final Branch branch;
  private final Goal goal;
  private final Curvature curvature = new Curvature();
  private final LineSearch line;
  private Phase phase = Phase.START;
  private Stop stop = Stop.NONE;
  private Iterate at;
  private Candidate bestSeen = Candidate.NONE;
  private Linearization slopes = Linearization.NONE;
  private Merit merit = new Merit(new double[0]);
  private double[] nextWeights = {};
  private double[] lastValues = {};

  /** The last step, and the gradient of the Lagrangian before it, for the BFGS update. */
  private double[][] lastStep = {};

  private double lastPromise = Double.POSITIVE_INFINITY;
  private double damping;
  private int iterations;
  private int blindSteps;
  private int setbacks;
  private int restorations;
  private @Nullable Subproblem model;

  Sqp(Branch branch, double[] start, Goal goal) {
    this.branch = branch;
    this.goal = goal;
    line = new LineSearch(branch);
    at = new Iterate(start, new double[] {Double.NaN}, new double[] {1});
  }

  @Override
  public Batch<?> ask() {
    return switch (phase) {
      case START -> branch.rows(at.point());
      case SLOPES, INNER_SLOPES -> slopesBatch();
      case STEP -> branch.rows(line.points());
    };
  }

  @Override
  public void tell(double[][] outcomes) {
    switch (phase) {
      case START -> begin(outcomes[0]);
      case SLOPES, INNER_SLOPES -> takeSlopes(outcomes);
      case STEP -> takeTrials(outcomes);
    }
  }

  private void begin(double[] values) {
    at = new Iterate(at.point(), values, values).optimizing();
    bestSeen = at.candidate();
    phase = Phase.SLOPES;
    if (at.score().failed()) {
      stop = Stop.FAILURES;
    } else if (branch.size() == 0 || (goal.feasibleOnly() && at.score().feasible())) {
      stop = Stop.CONVERGED;
    } else if (goal.feasibleOnly()) {
      at = at.restoring();
    }
  }

  private double[] slopesPoint() {
    return phase == Phase.INNER_SLOPES ? branch.inside(at.point()) : at.point();
  }

  private int[] watched() {
    return Linearization.columnsToWatch(at, lastValues, merit.penalties(), branch.size());
  }

  private Batch<?> slopesBatch() {
    double[] point = slopesPoint();
    int[] watched = watched();
    double[][] stencil = curvature.isDue() ? Curvature.stencil(branch, point) : new double[0][];
    int[] columns = Arrays.copyOf(watched, watched.length + stencil.length);
    Arrays.fill(columns, watched.length, columns.length, Batch.Slopes.WEIGHTED);
    double[][] points = new double[columns.length][];
    Arrays.setAll(points, k -> k < watched.length ? point : stencil[k - watched.length]);
    return new Batch.Slopes(points, branch.held(), columns, at.weights());
  }

  private void takeSlopes(double[][] outcomes) {
    int[] watched = watched();
    List<double[]> gradients = List.of(outcomes).subList(0, watched.length);
    if (phase == Phase.SLOPES && !gradients.stream().allMatch(branch::isFinite)) {
      phase = Phase.INNER_SLOPES;
      return;
    }
    slopes =
        new Linearization(watched, gradients.stream().map(branch::pick).toArray(double[][]::new));
    if (curvature.isDue()) {
      curvature.measure(
          branch, slopesPoint(), List.of(outcomes).subList(watched.length, outcomes.length));
    } else {
      curvature.update(lastStep[0], Vectors.minus(slopes.combined(at.weights()), lastStep[1]));
    }
    propose();
  }

  private void propose() {
    model = null;
    Subproblem.Step step = model().solve(at.values());
    if (step == null) {
      setBack();
      return;
    }
    nextWeights = step.weights();
    merit = merit.updated(nextWeights, branch.space());
    double level = merit.of(at.values());
    double promised = merit.promised(at.values(), slopes, step.change());
    line.start(
        at.point(),
        step.change(),
        level,
        promised,
        merit.noise(at, branch.pick(at.point()), slopes));
    phase = Phase.STEP;
    boolean settling =
        curvature.isFresh()
            && promised < 0.5 * lastPromise
            && Double.isFinite(lastPromise)
            && model().shift() < 1e-3;
    if (!at.isRestoring() && settling && at.values()[0] - 10 * promised > goal.rival()) {
      stop = Stop.STALLED;
    }
  }

  private void takeTrials(double[][] outcomes) {
    OptionalInt chosen = line.choose(Stream.of(outcomes).mapToDouble(merit::of).toArray());
    if (chosen.isPresent()) {
      accept(chosen.getAsInt(), outcomes[chosen.getAsInt()]);
    } else if (line.isBlind() && at.score().feasible()) {
      stop = Stop.CONVERGED;
    } else {
      if (line.isAtFullStep()
          && slopes.columns().length > 1
          && !RowsOutcome.scoreIn(outcomes[0]).failed()) {
        correctForCurvedConstraints(outcomes[0]);
      }
      if (!line.shorten()) {
        setBack();
      }
    }
  }

  private void correctForCurvedConstraints(double[] reached) {
    double[] values = reached.clone();
    for (int k = 1; k < slopes.columns().length; k++) {
      values[slopes.columns()[k]] -= Vectors.dot(slopes.gradients()[k], line.step());
    }
    Subproblem.Step corrected = model().solve(values);
    if (corrected != null) {
      line.bendTo(corrected.change());
    }
  }

  private void accept(int trial, double[] values) {
    double share = line.share(trial);
    double[] point = line.point(trial);
    double[] step = Vectors.minus(branch.pick(point), branch.pick(at.point()));
    boolean tiny =
        IntStream.range(0, step.length)
            .allMatch(i -> Math.abs(step[i]) <= SMALLEST_STEP * branch.magnitude(point, i));
    lastStep = new double[][] {step, slopes.combined(nextWeights)};
    double shift = model().shift();
    damping =
        share == 1
            ? (shift < 1e-9 ? 0 : shift / 10)
            : share > 0.1 ? shift : Math.min(1, Math.max(1e-8, 10 * shift));
    curvature.review(
        share < 0.1, share == 1 && line.promised() < 0.05 * lastPromise && iterations > 0);
    lastPromise = line.promised();
    blindSteps = line.isBlind() ? blindSteps + 1 : 0;
    setbacks = 0;
    double violation = at.score().violation();
    lastValues = at.values();
    at = new Iterate(point, values, nextWeights);
    bestSeen = bestSeen.orBetter(at.candidate());
    phase = Phase.SLOPES;
    if (at.isRestoring()) {
      reviewRestoration(violation);
    } else if (tiny || blindSteps >= MOST_BLIND_STEPS) {
      settle(Stop.CONVERGED);
    }
    if (++iterations >= goal.iterations() && stop == Stop.NONE) {
      stop = Stop.ITERATIONS;
    }
  }

  private void reviewRestoration(double before) {
    double violation = at.score().violation();
    if (at.score().feasible() && goal.feasibleOnly()) {
      stop = Stop.CONVERGED;
    } else if (at.score().feasible()) {
      switchTo(at.optimizing());
    } else if (line.promised() <= (Double.isFinite(goal.rival()) ? 1e-3 : 1e-10) * before
        && violation > 0.5 * before) {
      stop = Stop.CONVERGED;
    }
  }

  /**
   * No step was found, or none gained: distrust the curvature first, and then the step's length.
   */
  private void setBack() {
    boolean stuck = phase != Phase.STEP;
    if (stuck && !at.isRestoring() && !at.score().feasible()) {
      settle(Stop.STALLED);
    } else if (!stuck && line.isFaint()) {
      settle(Stop.CONVERGED);
    } else if (++setbacks > MOST_SETBACKS) {
      settle(Stop.STALLED);
    } else if (curvature.isFresh()) {
      damping = Math.max(1e-3, 1e3 * model().shift());
      propose();
    } else {
      curvature.invalidate();
      phase = Phase.SLOPES;
    }
  }

  /** Ends the descent, unless feasibility is still to be restored. */
  private void settle(Stop reason) {
    if (at.score().feasible() || at.isRestoring() || ++restorations > MOST_RESTORATIONS) {
      stop = reason;
    } else {
      switchTo(at.restoring());
    }
  }

  private void switchTo(Iterate next) {
    at = next;
    lastValues = new double[0];
    curvature.invalidate();
    merit = new Merit(new double[0]);
    lastPromise = Double.POSITIVE_INFINITY;
    damping = 0;
    blindSteps = 0;
    setbacks = 0;
    phase = Phase.SLOPES;
  }

  private Subproblem model() {
    if (model == null) {
      model = new Subproblem(branch, at, slopes, curvature.matrix(), damping);
    }
    return model;
  }

  @Override
  public Iterate iterate() {
    return at;
  }

  @Override
  public Stop stop() {
    return stop == Stop.CONVERGED && curvature.suggestsKink() ? Stop.STALLED : stop;
  }

  @Override
  public Candidate best() {
    return at.unlessBeatenBy(bestSeen);
  }

  @Override
  public void persist(Archive archive) {
    curvature.persist(archive);
    line.persist(archive);
    phase = archive.keep(phase);
    stop = archive.keep(stop);
    at = at.keep(archive);
    bestSeen = archive.keep(bestSeen);
    slopes = slopes.keep(archive);
    merit = new Merit(archive.keep(merit.penalties()));
    nextWeights = archive.keep(nextWeights);
    lastValues = archive.keep(lastValues);
    lastStep = archive.keep(lastStep);
    lastPromise = archive.keep(lastPromise);
    damping = archive.keep(damping);
    iterations = archive.keep(iterations);
    blindSteps = archive.keep(blindSteps);
    setbacks = archive.keep(setbacks);
    restorations = archive.keep(restorations);
    model = archive.loading() ? null : model;
  }
}
