package dev.turnpike.model.tree;

import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.problem.Score;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Differential dynamic programming on a tree, as a pure function from one {@link TreeState} to the
 * next. Around it, the multipliers of the constraints are updated, and a kink that stops it is
 * rounded off by less and less. For one thread at a time.
 */
final class TreeDescent {
  /** A node is settled once it can gain no more than this share of its magnitude. */
  private static final double SETTLED = 1e-14;

  /** Where no step helps, a foreseen gain of this share is taken for rounding. */
  private static final double NOISE = 1e-11;

  private static final double ROUNDING = 1e-15;
  private static final double SUFFICIENT = 1e-4;
  private static final int HALVINGS = 10;
  private static final double LEAST_DAMPING = 1e-6;
  private static final double MOST_DAMPING = 1e8;
  private static final int MOST_IDLE = 10;
  private static final int MOST_SWEEPS = 400;

  /** With kinks, a descent that takes longer than this is zigzagging on one. */
  private static final int MOST_SWEEPS_ON_KINKS = 40;

  private static final double FIRST_SMOOTHING = 1e-2;
  private static final double LAST_SMOOTHING = 2e-10;
  private static final double AGREED = 1e-9;
  private static final double MOST_STIFFNESS = 1e12;
  private static final int MOST_UPDATES = 50;

  private final TreeModel model;
  private final Histories tree;
  private final OnePeriod.Lanes exact;
  private final Lazy<OnePeriod.Lanes> rounded;
  private final OnePeriod.Lanes excesses;
  private final boolean kinked;
  private final Rollout path;
  private final Rollout trial;
  private final BackwardSweep sweep;

  /**
   * For each node, the topmost unsettled one at or above it, or -1. Such subtrees do not affect
   * each other, so each has a line search of its own.
   */
  private final int[] tops;

  private final double[] shares;

  TreeDescent(TreeModel model, OnePeriod exact, Lazy<OnePeriod> rounded, OnePeriod excesses) {
    this.model = model;
    this.exact = exact.lanes();
    this.rounded = new Lazy<>(() -> rounded.get().lanes());
    this.excesses = excesses.lanes();
    kinked = exact.hasKinks();
    tree = model.tree;
    path = new Rollout(model);
    trial = new Rollout(model);
    sweep = new BackwardSweep(model);
    tops = new int[tree.count()];
    shares = new double[tree.count()];
  }

  double[] advance(double[] packed) {
    TreeState state = new TreeState(model, packed);
    OnePeriod.Lanes lanes = state.smoothing > 0 ? rounded.get() : exact;
    lanes.smoothing = state.smoothing;
    path.run(lanes, state.controls);
    boolean defined = Double.isFinite(path.expect(node -> state.penalty(node, path)));
    boolean isNew = state.status == TreeState.Status.NEW;
    if (!defined || !sweep.run(lanes, path, state)) {
      state.status = isNew ? TreeState.Status.UNDEFINED : TreeState.Status.STALLED;
      return state.pack();
    }
    state.status = TreeState.Status.RUNNING;
    if (isNew && !model.rows.isEmpty()) {
      weigh(state);
      score(state, path);
      return state.pack();
    }
    boolean settled = findTops(state);
    boolean gained = lineSearch(lanes, state);
    System.arraycopy(trial.controls, 0, state.controls, 0, state.controls.length);
    state.idle = gained ? 0 : state.idle + 1;
    score(state, trial);
    if (settled
        || state.idle >= MOST_IDLE
        || ++state.sweeps
            >= (kinked && state.smoothing == 0 ? MOST_SWEEPS_ON_KINKS : MOST_SWEEPS)) {
      update(state, settled || state.foreseen <= NOISE);
    }
    return state.pack();
  }

  /** Returns whether all nodes are settled. Then the whole tree takes one last step. */
  private boolean findTops(TreeState state) {
    // A kink that is still wide is not worth solving exactly.
    double tolerance = Math.max(SETTLED, state.smoothing * state.smoothing * SUFFICIENT);
    double most = 0;
    boolean damped = false;
    boolean settled = true;
    for (int node = 0; node < tops.length; node++) {
      double gain = sweep.gains[node] <= 0 ? 0 : sweep.gains[node] / magnitude(node);
      int above = node == 0 ? -1 : tops[tree.parent[node]];
      tops[node] = above >= 0 ? above : gain > tolerance || state.damping[node] > 0 ? node : -1;
      settled &= tops[node] < 0;
      damped |= state.damping[node] > 0;
      most = Math.max(most, gain);
    }
    state.foreseen = damped ? state.foreseen : most;
    if (settled) {
      Arrays.fill(tops, 0);
    }
    return settled;
  }

  /**
   * Leaves the new policy in {@link #trial}, and returns whether any subtree gained more than
   * rounding.
   */
  private boolean lineSearch(OnePeriod.Lanes lanes, TreeState state) {
    Arrays.fill(shares, 1);
    int[] roots = IntStream.range(0, tops.length).filter(node -> tops[node] == node).toArray();
    for (boolean again = true; again; ) {
      trial.run(lanes, this::follow);
      trial.expect(node -> state.penalty(node, trial));
      again = false;
      for (int top : roots) {
        if (shares[top] > 0
            && !(gain(top)
                >= SUFFICIENT * shares[top] * Math.min(sweep.gains[top], magnitude(top))
                    - rounding(top))) {
          shares[top] = shares[top] > Math.scalb(1.0, -HALVINGS) ? shares[top] / 2 : 0;
          again = true;
        }
      }
    }
    for (int node = 0; node < tops.length; node++) {
      state.damping[node] = tops[node] < 0 ? 0 : damped(state.damping[node], shares[tops[node]]);
    }
    return IntStream.of(roots).anyMatch(top -> gain(top) > rounding(top));
  }

  private static double damped(double damping, double share) {
    if (share == 0) {
      return Math.min(MOST_DAMPING, Math.max(LEAST_DAMPING, 100 * damping));
    }
    return share < 0.25 ? damping : damping > LEAST_DAMPING ? damping / 10 : 0;
  }

  private double gain(int top) {
    return path.values[top] - trial.values[top];
  }

  /** No more gain than this is asked of a step, though an infinite slope foresees any. */
  private double magnitude(int node) {
    return sweep.magnitudes[node] + Math.abs(path.values[node]);
  }

  private double rounding(int top) {
    return ROUNDING * magnitude(top);
  }

  /** A share of the step, with the feedback on how far the states have moved. */
  private void follow(int t, int node) {
    int n = model.states.size();
    int m = model.controls.size();
    double share = tops[node] < 0 ? 0 : shares[tops[node]];
    for (int c = 0, at = node * m; c < m; c++, at++) {
      double control =
          share == 1
              ? sweep.targets[at]
              : path.controls[at] + share * (sweep.targets[at] - path.controls[at]);
      for (int i = 0; i < n && share > 0; i++) {
        double slope = sweep.feedback[at * n + i];
        control +=
            slope == 0 ? 0 : slope * (trial.states[node * n + i] - path.states[node * n + i]);
      }
      trial.controls[at] = Math.max(model.lower[t][c], Math.min(model.upper[t][c], control));
    }
  }

  /** Sets the true model's score at the controls of a rollout. */
  private void score(TreeState state, Rollout of) {
    Rollout actual = state.smoothing > 0 ? path : of;
    if (state.smoothing > 0) {
      path.run(exact, state.controls);
    }
    double cost = actual.expect(node -> 0);
    state.score =
        Double.isFinite(cost)
            ? new Score(cost, actual.worstBreach(excesses).judged())
            : Score.WORST;
  }

  /** Once the sweeps have ended: ends the descent, or sets up the next problem for them. */
  private void update(TreeState state, boolean solved) {
    double disagreement = updateMultipliers(state);
    boolean met = state.score.feasible() && disagreement <= AGREED;
    boolean beginsRounding = !solved && kinked && state.smoothing == 0;
    if (beginsRounding || state.smoothing > LAST_SMOOTHING) {
      state.smoothing = beginsRounding ? FIRST_SMOOTHING : state.smoothing / 10;
    } else if (met || state.stiffness >= MOST_STIFFNESS || state.updates >= MOST_UPDATES) {
      state.status = met && solved ? TreeState.Status.OPTIMAL : TreeState.Status.STALLED;
    }
    state.stiffness *=
        met || disagreement <= state.disagreement / 10 || state.stiffness >= MOST_STIFFNESS
            ? 1
            : 10;
    state.disagreement = disagreement;
    state.updates++;
    state.sweeps = 0;
    state.idle = 0;
    state.foreseen = Double.POSITIVE_INFINITY;
    Arrays.fill(state.damping, 0);
    weigh(state);
  }

  /** Returns the largest shift, as a share of its row's terms. */
  private double updateMultipliers(TreeState state) {
    int rows = model.rows.size();
    double most = 0;
    for (int at = 0; at < state.multipliers.length; at++) {
      int node = at / rows;
      int row = at % rows;
      int t = tree.period(node);
      if (!state.trunkHeld || tree.fired[node] != 0) {
        most = Math.max(most, Math.abs(state.shift(t, node, row, trial.rows[at])) / rowSize(row));
        state.multipliers[at] = state.force(t, node, row, trial.rows[at]);
      }
    }
    return most;
  }

  private double rowSize(int row) {
    return sweep.rowSizes[row] > 0 ? sweep.rowSizes[row] : 1;
  }

  /**
   * Each penalty follows what is at stake in its period, or discounting would make the late ones
   * far too stiff.
   */
  private void weigh(TreeState state) {
    double stake = 1;
    for (int t = 0, at = 0; t < tree.periods; t++) {
      stake = sweep.magnitudes[tree.first[t]] > 0 ? sweep.magnitudes[tree.first[t]] : stake;
      for (int row = 0; row < model.rows.size(); row++) {
        state.weights[at++] = state.stiffness * stake / (rowSize(row) * rowSize(row));
      }
    }
  }
}
