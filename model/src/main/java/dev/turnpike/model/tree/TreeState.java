package dev.turnpike.model.tree;

import dev.turnpike.model.problem.Score;
import java.nio.DoubleBuffer;
import java.util.List;

/**
 * Where a descent on a tree stands between two sweeps, with the augmented Lagrangian of its
 * constraints. It travels as numbers.
 */
public final class TreeState {
  /** How a descent stands. */
  public enum Status {
    NEW,
    RUNNING,
    /** No node can gain, and the constraints hold. */
    OPTIMAL,
    /** It has ended short of that. */
    STALLED,
    /** The model is not defined at the start. */
    UNDEFINED
  }

  private static final int HEADER = 11;

  Status status = Status.NEW;
  Score score = Score.WORST;

  /** Whether the trunk's controls are held, so that only the branches move. */
  boolean trunkHeld;

  /** Multiplies the weight of every penalty. */
  double stiffness = 1;

  /** As {@link OnePeriod.Lanes#smoothing}; 0 for the true model. */
  double smoothing;

  /** How far the constraints and multipliers were from agreeing when those were last updated. */
  double disagreement = Double.POSITIVE_INFINITY;

  /** The largest relative gain that the last undamped sweep foresaw. */
  double foreseen = Double.POSITIVE_INFINITY;

  /**
   * The updates of the multipliers, the sweeps since the last, and those in a row that gained
   * nothing.
   */
  int updates;

  int sweeps;
  int idle;

  final double[] controls;
  final double[] multipliers;
  final double[] damping;

  /** The penalty on each row in each period. */
  final double[] weights;

  private final TreeModel model;

  TreeState(TreeModel model) {
    this.model = model;
    int nodes = model.tree.count();
    controls = new double[nodes * model.controls.size()];
    multipliers = new double[nodes * model.rows.size()];
    damping = new double[nodes];
    weights = new double[model.tree.periods * model.rows.size()];
  }

  TreeState(TreeModel model, double[] packed) {
    this(model);
    status = status(packed);
    score = score(packed);
    DoubleBuffer numbers = DoubleBuffer.wrap(packed).position(3);
    trunkHeld = numbers.get() == 1;
    stiffness = numbers.get();
    smoothing = numbers.get();
    disagreement = numbers.get();
    foreseen = numbers.get();
    updates = (int) numbers.get();
    sweeps = (int) numbers.get();
    idle = (int) numbers.get();
    numbers.get(controls).get(multipliers).get(damping).get(weights);
  }

  public static Status status(double[] packed) {
    return Status.values()[(int) packed[0]];
  }

  /** On the true model. */
  public static Score score(double[] packed) {
    return new Score(packed[1], packed[2]);
  }

  double[] pack() {
    double[] header = {
      List.of(Status.values()).indexOf(status),
      score.cost(),
      score.violation(),
      trunkHeld ? 1 : 0,
      stiffness,
      smoothing,
      disagreement,
      foreseen,
      updates,
      sweeps,
      idle
    };
    return DoubleBuffer.allocate(
            HEADER + controls.length + multipliers.length + damping.length + weights.length)
        .put(header)
        .put(controls)
        .put(multipliers)
        .put(damping)
        .put(weights)
        .array();
  }

  double weight(int period, int row) {
    return weights[period * model.rows.size() + row];
  }

  /** The slope of a row's penalty at this excess, which is also its next multiplier. */
  double force(int period, int node, int row, double excess) {
    double weight = weight(period, row);
    double force =
        multipliers[node * model.rows.size() + row] + (weight == 0 ? 0 : weight * excess);
    return model.isEquality(row) ? force : Math.max(0, force);
  }

  double penalty(int node, Rollout path) {
    int rows = model.rows.size();
    double penalty = 0;
    for (int row = 0, t = rows == 0 ? 0 : model.tree.period(node); row < rows; row++) {
      double multiplier = multipliers[node * rows + row];
      double shift = shift(t, node, row, path.rows[node * rows + row]);
      penalty += shift * (multiplier + weight(t, row) * shift / 2);
    }
    return penalty;
  }

  /** The excess, but for a row so slack that its penalty is constant. It is 0 at a solution. */
  double shift(int period, int node, int row, double excess) {
    double weight = weight(period, row);
    return weight == 0
        ? 0
        : model.isEquality(row)
            ? excess
            : Math.max(excess, -multipliers[node * model.rows.size() + row] / weight);
  }
}
