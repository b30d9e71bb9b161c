package dev.turnpike.solver.local;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.model.problem.Score;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Stop;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Descent for problems too large for a dense Hessian: an augmented Lagrangian, minimized by scaled
 * and projected L-BFGS. Time and memory for a step are linear in the decisions.
 */
final class AugmentedLagrangian implements Descender {
  private static final int MOST_ROUNDS = 40;
  private static final int STEPS_PER_ROUND = 300;
  private static final int MOST_BLIND_STEPS = 5;

  private enum Phase {
    START,
    CURVATURE,
    PENALTIES,
    GRADIENT,
    STEP
  }

  private final Branch branch;
  private final Goal goal;
  private final LimitedMemory memory = new LimitedMemory();
  private final LineSearch line;
  private Phase phase = Phase.START;
  private Stop stop = Stop.NONE;
  private Iterate at;
  private Candidate bestSeen = Candidate.NONE;
  private double[] penalties = {};

  /** For each row, how many times its penalty exceeds the one that its scale suggests. */
  private double[] stiffness = {};

  private double[] lastExcess = {};
  private double[] gradient = {};
  private double[] lastStep = {};
  private int rounds;
  private int steps;
  private int blindSteps;

  AugmentedLagrangian(Branch branch, double[] start, Goal goal) {
    this.branch = branch;
    this.goal = goal;
    line = new LineSearch(branch);
    at = new Iterate(start, new double[] {Double.NaN}, new double[] {1});
  }

  @Override
  public Batch<?> ask() {
    return switch (phase) {
      case START -> branch.rows(at.point());
      case CURVATURE -> slopes(at.weights(), Scaling.combs(branch, at.point()));
      case PENALTIES -> branch.rows(Scaling.shakes(branch, at.point(), memory.diagonal()));
      case GRADIENT -> slopes(estimatedWeights(), at.point());
      case STEP -> branch.rows(line.points());
    };
  }

  @Override
  public void tell(double[][] outcomes) {
    switch (phase) {
      case START -> begin(outcomes[0]);
      case CURVATURE -> {
        memory.reset(Scaling.curvature(branch, at.point(), outcomes));
        phase = Phase.PENALTIES;
      }
      case PENALTIES -> {
        penalties = Scaling.penalties(branch, at, memory.diagonal(), outcomes);
        Arrays.setAll(penalties, column -> penalties[column] * stiffness[column]);
        phase = Phase.GRADIENT;
      }
      case GRADIENT -> propose(branch.pick(outcomes[0]));
      case STEP -> takeTrials(outcomes);
    }
  }

  private void begin(double[] values) {
    at = new Iterate(at.point(), values, values).optimizing();
    bestSeen = at.candidate();
    stiffness = DoubleStream.of(values).map(value -> 10).toArray();
    lastExcess = DoubleStream.of(values).map(value -> Double.POSITIVE_INFINITY).toArray();
    phase = Phase.CURVATURE;
    if (at.score().failed()) {
      stop = Stop.FAILURES;
    } else if (goal.feasibleOnly() && at.score().feasible()) {
      stop = Stop.CONVERGED;
    }
  }

  private void propose(double[] next) {
    if (lastStep.length > 0) {
      memory.remember(lastStep, Vectors.minus(next, gradient));
    }
    gradient = next;
    BitSet pinned = new BitSet();
    IntStream.range(0, next.length)
        .filter(i -> branch.isPinned(at.point(), i, next[i]))
        .forEach(pinned::set);
    double[] direction = memory.direction(gradient, pinned);
    double level = merit(at.values());
    double promised = -Vectors.dot(gradient, direction);
    if (promised > 0 && Double.isFinite(promised)) {
      line.start(at.point(), direction, level, promised, 8 * Math.ulp(level));
      phase = Phase.STEP;
    } else {
      endRound(true);
    }
  }

  private void takeTrials(double[][] outcomes) {
    OptionalInt chosen = line.choose(Stream.of(outcomes).mapToDouble(this::merit).toArray());
    if (chosen.isEmpty()) {
      if (line.isBlind() || !line.shorten()) {
        endRound(line.isFaint() || memory.isEmpty());
      }
      return;
    }
    double[] point = line.point(chosen.getAsInt());
    lastStep = Vectors.minus(branch.pick(point), branch.pick(at.point()));
    at = new Iterate(point, outcomes[chosen.getAsInt()], at.weights());
    bestSeen = bestSeen.orBetter(at.candidate());
    blindSteps = line.isBlind() ? blindSteps + 1 : 0;
    phase = Phase.GRADIENT;
    if (blindSteps >= MOST_BLIND_STEPS || ++steps >= STEPS_PER_ROUND) {
      endRound(blindSteps > 0);
    }
  }

  /** Updates the multipliers, and stiffens each row whose excess is not falling fast. */
  private void endRound(boolean minimized) {
    double[] weights = estimatedWeights();
    double slackness = 0;
    for (int column = 1; column < weights.length; column++) {
      double excess = weights[column] > 0 ? Math.abs(at.values()[column]) : 0;
      if (excess > Math.max(0.1 * Score.TOLERANCE, 0.1 * lastExcess[column])) {
        stiffness[column] *= 10;
      }
      lastExcess[column] = excess;
      slackness += weights[column] * excess;
    }
    at = new Iterate(at.point(), at.values(), weights);
    lastStep = new double[0];
    steps = 0;
    blindSteps = 0;
    phase = Phase.CURVATURE;
    if (at.score().feasible()
        && (goal.feasibleOnly() || (minimized && slackness <= at.uncertainty()))) {
      stop = Stop.CONVERGED;
    } else if (minimized && merit(at.values()) - 10 * slackness > goal.rival()) {
      stop = Stop.STALLED;
    } else if (++rounds >= MOST_ROUNDS * (double) goal.iterations() / Goal.ITERATIONS) {
      stop = Stop.ITERATIONS;
    }
  }

  private double merit(double[] values) {
    double sum = 0;
    for (int column = 1; column < values.length; column++) {
      double multiplier = at.weights()[column];
      double excess = Math.max(values[column], -multiplier / penalties[column]);
      sum += excess * (multiplier + 0.5 * penalties[column] * excess);
    }
    return RowsOutcome.scoreIn(values).failed() ? Double.POSITIVE_INFINITY : values[0] + sum;
  }

  private double[] estimatedWeights() {
    double[] weights = new double[penalties.length];
    Arrays.setAll(
        weights,
        column ->
            column == 0
                ? 1
                : Math.max(0, at.weights()[column] + penalties[column] * at.values()[column]));
    return weights;
  }

  private Batch<?> slopes(double[] weights, double[]... points) {
    int[] columns = new int[points.length];
    Arrays.fill(columns, Batch.Slopes.WEIGHTED);
    return new Batch.Slopes(points, branch.held(), columns, weights);
  }

  @Override
  public Iterate iterate() {
    return at;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return at.unlessBeatenBy(bestSeen);
  }

  @Override
  public void persist(Archive archive) {
    memory.persist(archive);
    line.persist(archive);
    phase = archive.keep(phase);
    stop = archive.keep(stop);
    at = at.keep(archive);
    bestSeen = archive.keep(bestSeen);
    penalties = archive.keep(penalties);
    stiffness = archive.keep(stiffness);
    lastExcess = archive.keep(lastExcess);
    gradient = archive.keep(gradient);
    lastStep = archive.keep(lastStep);
    rounds = archive.keep(rounds);
    steps = archive.keep(steps);
    blindSteps = archive.keep(blindSteps);
  }
}
