package dev.turnpike.model.tree;

import dev.turnpike.model.kernel.SecondOrder;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.period.ControlStep;
import dev.turnpike.model.period.OnePeriod;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The backward pass of differential dynamic programming. At each node it expands Q, the cost plus
 * the children's values times their chances, to second order, and finds a step and a feedback for
 * the controls. Values are conditional on reaching a node, so that even an impossible branch is
 * solved. For one thread at a time.
 */
final class BackwardSweep {
  /** Where slopes vanish, this share of the curvature gives a node's magnitude. */
  private static final double CURVATURE_SHARE = 1e-10;

  /** The controls that each node's step leads to, and their change with its states. */
  final double[] targets;

  final double[] feedback;

  /** What the steps from each node on are expected to gain. */
  final double[] gains;

  /** The size of the costs from each node on, against which a gain is small or not. */
  final double[] magnitudes;

  /** Of each row's terms, along the trunk. */
  final double[] rowSizes;

  private final TreeModel model;
  private final Histories tree;
  private final int n;
  private final int m;
  private final ControlStep step;

  /**
   * The slopes and curvatures of the value in the states, at the nodes of this period and the next.
   */
  private double[] slopes;

  private double[] curvatures;
  private double[] laterSlopes;
  private double[] laterCurvatures;

  // One node's terms by unknown, and Q's derivatives.
  private final double[][] jacobian;
  private final double[] gradient;
  private final double[][] hessian;
  private final double[][] response;
  private final double[][] mean;
  private final double[] column;

  BackwardSweep(TreeModel model) {
    this.model = model;
    tree = model.tree;
    n = model.states.size();
    m = model.controls.size();
    step = new ControlStep(m);
    targets = new double[tree.count() * m];
    feedback = new double[tree.count() * m * n];
    gains = new double[tree.count()];
    magnitudes = new double[tree.count()];
    rowSizes = new double[model.rows.size()];
    int widest = tree.count() - tree.first[tree.periods - 1];
    slopes = new double[widest * n];
    laterSlopes = slopes.clone();
    curvatures = new double[widest * n * n];
    laterCurvatures = curvatures.clone();
    jacobian = new double[model.firstRow() + rowSizes.length][n + m];
    gradient = new double[n + m];
    hessian = new double[n + m][n + m];
    response = new double[m][n];
    mean = new double[n][n];
    column = new double[n + m];
  }

  /** The path must have its values. Returns whether every node has a step. */
  boolean run(OnePeriod.Lanes lanes, Rollout path, TreeState state) {
    Arrays.fill(gains, 0);
    Arrays.fill(magnitudes, 0);
    Arrays.fill(rowSizes, 0);
    Stream.of(jacobian).forEach(row -> Arrays.fill(row, 0));
    for (int t = tree.periods - 1; t >= 0; t--) {
      for (int first = tree.first[t]; first < tree.first[t + 1]; first += lanes.size) {
        int count = Math.min(lanes.size, tree.first[t + 1] - first);
        path.load(lanes, t, first, count);
        for (int lane = 0; lane < count; lane++) {
          weigh(model, lanes.weights, lane, t, first + lane, path, state, laterSlopes);
        }
        lanes.differentiate(count);
        for (int lane = 0; lane < count; lane++) {
          expand(lanes, lane, t, first + lane, path, state);
          if (!solve(t, first + lane, path, state)) {
            return false;
          }
        }
      }
      double[] spare = laterSlopes;
      laterSlopes = slopes;
      slopes = spare;
      spare = laterCurvatures;
      laterCurvatures = curvatures;
      curvatures = spare;
    }
    return true;
  }

  /**
   * Sets the derivative of Q in each term of a node, given the slopes of the values in the next
   * period.
   */
  static void weigh(
      TreeModel model,
      double[][] weights,
      int lane,
      int t,
      int node,
      Rollout path,
      TreeState state,
      double[] later) {
    Histories tree = model.tree;
    int n = model.states.size();
    for (int term = 0; term < model.firstRow(); term++) {
      weights[term][lane] = term == 0 ? 1 : 0;
    }
    for (int firing = 0; firing < 1 << tree.events && t + 1 < tree.periods; firing++) {
      if ((firing & tree.fired[node]) == 0) {
        int child = tree.child(t, node, firing);
        double chance = tree.chance(node, firing, 0, path.probabilities);
        for (int i = 0; i < n; i++) {
          weights[1 + i][lane] += chance * later[(child - tree.first[t + 1]) * n + i];
        }
        for (int e = 0; e < tree.events; e++) {
          weights[model.firstProbability() + e][lane] +=
              tree.chance(node, firing, 1 << e, path.probabilities) * path.values[child];
        }
      }
    }
    for (int row = 0; row < model.rows.size(); row++) {
      weights[model.firstRow() + row][lane] =
          state.force(t, node, row, path.rows[node * model.rows.size() + row]);
    }
  }

  private void expand(
      OnePeriod.Lanes lanes, int lane, int t, int node, Rollout path, TreeState state) {
    lanes.slopes(lane, jacobian);
    Arrays.fill(gradient, 0);
    for (double[] row : hessian) {
      Arrays.fill(row, 0);
    }
    lanes.curvature(lane, hessian);
    for (int term = 0; term < jacobian.length; term++) {
      Vectors.addScaled(gradient, lanes.weights[term][lane], jacobian[term]);
    }
    measure(t, node, path);
    if (t + 1 < tree.periods) {
      addLaterCurvature(t, node, path);
      addChangeInChances(t, node, path);
    }
    for (int row = 0; row < rowSizes.length; row++) {
      if (lanes.weights[model.firstRow() + row][lane] > 0 || model.isEquality(row)) {
        addSymmetric(
            state.weight(t, row) / 2,
            jacobian[model.firstRow() + row],
            jacobian[model.firstRow() + row]);
      }
    }
  }

  private void measure(int t, int node, Rollout path) {
    magnitudes[node] += Math.abs(path.costs[node]);
    for (int j = 0; j < n + m; j++) {
      double value = j < n ? path.states[node * n + j] : path.controls[node * m + j - n];
      column[j] =
          j < n
              ? Math.abs(value)
              : ControlStep.size(value, model.lower[t][j - n], model.upper[t][j - n]);
      magnitudes[node] +=
          finite(jacobian[0][j]) * Math.abs(value)
              + CURVATURE_SHARE * finite(hessian[j][j]) * column[j] * column[j];
    }
    for (int row = 0; row < rowSizes.length && tree.fired[node] == 0; row++) {
      rowSizes[row] =
          Math.max(rowSizes[row], Vectors.absoluteDot(jacobian[model.firstRow() + row], column));
    }
  }

  private static double finite(double slope) {
    return Math.abs(slope) < SecondOrder.STEEPEST ? Math.abs(slope) : 0;
  }

  /**
   * Adds F'PF, where F is the Jacobian of the next states and P the children's expected curvature.
   */
  private void addLaterCurvature(int t, int node, Rollout path) {
    for (double[] row : mean) {
      Arrays.fill(row, 0);
    }
    for (int firing = 0; firing < 1 << tree.events; firing++) {
      if ((firing & tree.fired[node]) == 0) {
        int at = (tree.child(t, node, firing) - tree.first[t + 1]) * n * n;
        double chance = tree.chance(node, firing, 0, path.probabilities);
        for (int i = 0; i < n; i++) {
          for (int j = 0; j < n; j++) {
            mean[i][j] += chance * laterCurvatures[at++];
          }
        }
      }
    }
    for (int i = 0; i < n; i++) {
      Arrays.fill(column, 0);
      for (int j = 0; j < n; j++) {
        Vectors.addScaled(column, mean[i][j], jacobian[1 + j]);
      }
      for (int a = 0; a < n + m; a++) {
        Vectors.addScaled(hessian[a], jacobian[1 + i][a], column);
      }
    }
  }

  /** Adds the terms in which the chances move: with the children's slopes, and with each other. */
  private void addChangeInChances(int t, int node, Rollout path) {
    for (int e = 0; e < tree.events; e++) {
      if ((tree.fired[node] >> e & 1) == 1) {
        continue;
      }
      Arrays.fill(column, 0);
      for (int firing = 0; firing < 1 << tree.events; firing++) {
        if ((firing & tree.fired[node]) == 0) {
          int child = tree.child(t, node, firing);
          double change = tree.chance(node, firing, 1 << e, path.probabilities);
          for (int i = 0; i < n; i++) {
            Vectors.addScaled(
                column, change * laterSlopes[(child - tree.first[t + 1]) * n + i], jacobian[1 + i]);
          }
          for (int other = 0; other < e; other++) {
            Vectors.addScaled(
                column,
                tree.chance(node, firing, 1 << e | 1 << other, path.probabilities)
                    * path.values[child],
                jacobian[model.firstProbability() + other]);
          }
        }
      }
      addSymmetric(1, jacobian[model.firstProbability() + e], column);
    }
  }

  private void addSymmetric(double factor, double[] x, double[] y) {
    for (int a = 0; a < n + m; a++) {
      Vectors.addScaled(hessian[a], factor * x[a], y);
      Vectors.addScaled(hessian[a], factor * y[a], x);
    }
  }

  /** Finds the node's step and feedback, and the derivatives of its value under them. */
  private boolean solve(int t, int node, Rollout path, TreeState state) {
    double[] controls = Arrays.copyOfRange(path.controls, node * m, (node + 1) * m);
    for (int i = 0; i < m; i++) {
      step.gradient[i] = gradient[n + i];
      System.arraycopy(hessian[n + i], n, step.hessian[i], 0, m);
    }
    boolean held = state.trunkHeld && tree.fired[node] == 0;
    if (!step.solve(
        controls,
        held ? controls : model.lower[t],
        held ? controls : model.upper[t],
        new double[0][],
        new double[0],
        state.damping[node])) {
      return false;
    }
    step.feedback(Arrays.copyOfRange(hessian, n, n + m), model.lower[t], model.upper[t], response);
    for (int c = 0; c < m; c++) {
      targets[node * m + c] = step.reached[c];
      System.arraycopy(response[c], 0, feedback, (node * m + c) * n, n);
    }
    int own = node - tree.first[t];
    for (int i = 0; i < n; i++) {
      double slope = gradient[i];
      for (int c = 0; c < m; c++) {
        slope += hessian[n + c][i] * (step.reached[c] - controls[c]);
      }
      slopes[own * n + i] = slope;
      for (int j = 0; j <= i; j++) {
        double curvature = hessian[i][j];
        for (int c = 0; c < m; c++) {
          curvature += hessian[n + c][i] * response[c][j];
        }
        curvatures[(own * n + i) * n + j] = curvature;
        curvatures[(own * n + j) * n + i] = curvature;
      }
    }
    gains[node] += step.gain;
    if (node > 0) {
      double chance = Math.abs(path.chanceOf(node));
      gains[tree.parent[node]] += chance * gains[node];
      magnitudes[tree.parent[node]] += chance * magnitudes[node];
    }
    return true;
  }
}
