package dev.turnpike.model.newton;

import dev.turnpike.model.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual interior-point method of Wächter and Biegler (2006), one step at a time. Barrier
 * problems with ever smaller parameters are solved by Newton steps under a filter.
 */
final class InteriorPoint {

  /** What came of an iteration. */
  enum Progress {
    MOVED,
    /** The iterate solves the last barrier problem, and has not moved. */
    SOLVED,
    /** No step is of use, though the rows hold: a kink, or the limit of rounding. */
    STALLED,
    /** No step is of use, and the rows do not hold. */
    BLOCKED
  }

  /** The most that the barrier parameter is ever raised to. */
  static final double MOST_MU = 0.1;

  /** A barrier problem is solved once its error is this many times its parameter. */
  private static final double BARRIER_TOLERANCE = 10;

  /** From this parameter down the problem is nearly quadratic, and needs less care. */
  private static final double SMALL_MU = 1e-3;

  private static final double LATE_TOLERANCE = 100;

  /** The parameter falls to its power 1.5, but by a factor between these. */
  private static final double BARRIER_DECAY = 0.2;

  private static final double FASTEST_DECAY = 0.01;

  /**
   * A step is short if no more than this share of it is taken. So many in a row are no progress.
   */
  private static final double SHORT_STEP = 0.01;

  private static final int MOST_SHORT_STEPS = 8;

  /** A scaled residual that any step may leave in every row. */
  private static final double ORDINARY_RESIDUAL = 0.01;

  /** Rows that are missed by less than this are not what keeps a step from gaining. */
  private static final double NEARLY_FEASIBLE = 1e-6;

  final NewtonSystem system;
  final Iterate at;
  final BarrierStep step;
  private final LineSearch line;
  private final double[] residuals;
  private @Nullable Corrector corrector;

  /** At the point from which the last iteration began. */
  Optimality optimality = new Optimality(0, 0, 0, 0);

  /** A cost below which this descent will hardly end; NaN unless the last iteration showed one. */
  double floor = Double.NaN;

  InteriorPoint(NonlinearProgram program) {
    system = new NewtonSystem(program);
    at = system.at;
    step = new BarrierStep(system);
    line = new LineSearch(system, step);
    residuals = new double[at.y.length];
  }

  Progress iterate(double lastMu) {
    system.linearize();
    Corrector bending = at.curved ? refitMultipliers() : null;
    optimality = measure();
    floor = Double.NaN;
    while (optimality.error() <= tolerance() * at.mu) {
      if (at.scaling.isStale(system.derivatives.cost)) {
        rescale();
      } else if (at.mu <= lastMu) {
        return Progress.SOLVED;
      } else {
        floor = system.derivatives.cost - 2 * mostGain();
        lowerBarrier(lastMu);
      }
    }
    double share = 0;
    if (step.factor()) {
      step.solve(residuals);
      if (!at.curved && at.shortSteps == 0) {
        step.lengthen(residuals);
      }
      share = line.advance(residuals, optimality.infeasibility(), bending);
    }
    at.shortSteps = share <= SHORT_STEP ? at.shortSteps + 1 : 0;
    return share > 0 && at.shortSteps < MOST_SHORT_STEPS ? Progress.MOVED : giveUpBarrier(lastMu);
  }

  /** Where the rows curve, the step's own multipliers are poor. Returns what can bend the step. */
  private @Nullable Corrector refitMultipliers() {
    if (corrector == null) {
      corrector = new Corrector(system);
    }
    step.assemble();
    boolean regular = corrector.factor();
    if (regular) {
      corrector.refitMultipliers();
    }
    system.linearize();
    return regular ? corrector : null;
  }

  /** No step gains on this barrier problem. If the rows hold, one on the next still may. */
  private Progress giveUpBarrier(double lastMu) {
    if (optimality.primal() > Math.max(NEARLY_FEASIBLE, at.mu * SHORT_STEP)) {
      return Progress.BLOCKED;
    }
    if (at.mu <= lastMu) {
      return Progress.STALLED;
    }
    system.linearize();
    system.rescale();
    lowerBarrier(lastMu);
    return Progress.MOVED;
  }

  /** The most by which the barrier, and the relaxation of the rows, move the cost of a solution. */
  double barrierEffect() {
    Inequalities inequalities = system.inequalities;
    double effect = 0;
    for (int p = 0; p < inequalities.count; p++) {
      effect += at.mu * at.scaling.barrierWeight[p];
      effect += at.z[p] * at.relaxation(p);
    }
    return tolerance() * effect;
  }

  /** To first order: the duality gap, and the worth of the residuals and of the slopes left. */
  private double mostGain() {
    Inequalities inequalities = system.inequalities;
    double gain =
        Math.abs(Vectors.dot(at.y, residuals)) + Vectors.absoluteDot(system.dx, at.scaling.size);
    for (int p = 0; p < inequalities.count; p++) {
      gain += at.z[p] * at.gap[p];
    }
    return gain;
  }

  private Optimality measure() {
    return Optimality.of(system, step, residuals, Math.max(tolerance() * at.mu, NEARLY_FEASIBLE));
  }

  private double tolerance() {
    return at.mu <= SMALL_MU ? LATE_TOLERANCE : BARRIER_TOLERANCE;
  }

  private void lowerBarrier(double lastMu) {
    double decay = Math.max(FASTEST_DECAY, Math.min(BARRIER_DECAY, Math.sqrt(at.mu)));
    at.mu = Math.max(lastMu, at.mu * decay);
    beginBarrierProblem();
  }

  /**
   * The start may be far from the answer in size. If the weights collapse, the barrier must not.
   */
  private void rescale() {
    double before = at.scaling.totalWeight;
    system.rescale();
    double fall = before / at.scaling.totalWeight;
    at.mu = Math.max(at.mu, Math.min(MOST_MU, at.mu * fall * FASTEST_DECAY));
    beginBarrierProblem();
  }

  void beginBarrierProblem() {
    optimality = measure();
    at.filter.clear();
    at.barrier = 0;
    at.shortSteps = 0;
    at.firstInfeasibility =
        Math.max(Math.max(1, ORDINARY_RESIDUAL * residuals.length), optimality.infeasibility());
  }
}
