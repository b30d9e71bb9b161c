package dev.turnpike.model.tree;

import dev.turnpike.model.period.OnePeriod;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A policy run forwards through the tree. Each array is by node, and then by state, control, event
 * or row. For one thread at a time.
 */
final class Rollout {
  /** Chooses the controls of a node, once its states are known. */
  interface Policy {
    void choose(int period, int node);
  }

  /**
   * The constraint that is missed the most, by its number, with its excess as judged and as
   * written.
   */
  record Breach(int node, int constraint, double judged, double excess) {}

  final double[] states;
  final double[] controls;
  final double[] probabilities;
  final double[] rows;

  /** Of each node alone; NaN where the model is undefined, or a probability is none. */
  final double[] costs;

  /** The expected cost from each node on, given that it is reached. */
  final double[] values;

  private final TreeModel model;
  private final Histories tree;
  private final int n;
  private final int m;

  Rollout(TreeModel model) {
    this.model = model;
    tree = model.tree;
    n = model.states.size();
    m = model.controls.size();
    states = new double[tree.count() * n];
    controls = new double[tree.count() * m];
    probabilities = new double[tree.count() * tree.events];
    rows = new double[tree.count() * model.rows.size()];
    costs = new double[tree.count()];
    values = new double[tree.count()];
    System.arraycopy(model.firstStates, 0, states, 0, n);
  }

  /** With controls that are given, at the start of this array. */
  void run(OnePeriod.Lanes lanes, double[] given) {
    System.arraycopy(given, 0, controls, 0, controls.length);
    run(lanes, (period, node) -> {});
  }

  void run(OnePeriod.Lanes lanes, Policy policy) {
    for (int t = 0; t < tree.periods; t++) {
      for (int first = tree.first[t]; first < tree.first[t + 1]; first += lanes.size) {
        int count = Math.min(lanes.size, tree.first[t + 1] - first);
        for (int node = first; node < first + count; node++) {
          policy.choose(t, node);
        }
        load(lanes, t, first, count);
        double[][] terms = lanes.values(count);
        for (int lane = 0; lane < count; lane++) {
          store(terms, lane, t, first + lane, lanes.smoothing);
        }
      }
    }
  }

  /**
   * Sets the leaves of some nodes of one period. Any between the controls and the events stay 0.
   */
  void load(OnePeriod.Lanes lanes, int period, int first, int count) {
    lanes.period = period;
    int firstEvent = lanes.inputs.length - tree.events;
    for (int lane = 0; lane < count; lane++) {
      int node = first + lane;
      for (int i = 0; i < n; i++) {
        lanes.inputs[i][lane] = states[node * n + i];
      }
      for (int i = 0; i < m; i++) {
        lanes.inputs[n + i][lane] = controls[node * m + i];
      }
      for (int e = 0; e < tree.events; e++) {
        lanes.inputs[firstEvent + e][lane] = tree.fired[node] >> e & 1;
      }
    }
  }

  /** Rounding off a {@code min} or {@code max} can take a probability just past 0 or 1. */
  private void store(double[][] terms, int lane, int t, int node, double smoothing) {
    boolean defined = Double.isFinite(terms[0][lane]);
    for (int e = 0; e < tree.events; e++) {
      double p = terms[model.firstProbability() + e][lane];
      probabilities[node * tree.events + e] = p;
      defined &= (p >= -smoothing && p <= 1 + smoothing) || (tree.fired[node] >> e & 1) == 1;
    }
    for (int j = 0; j < model.rows.size(); j++) {
      rows[node * model.rows.size() + j] = terms[model.firstRow() + j][lane];
      defined &= terms[model.firstRow() + j][lane] < Double.POSITIVE_INFINITY;
    }
    costs[node] = defined ? terms[0][lane] : Double.NaN;
    for (int firing = 0; firing < 1 << tree.events && t + 1 < tree.periods; firing++) {
      if ((firing & tree.fired[node]) == 0) {
        int child = tree.child(t, node, firing);
        for (int i = 0; i < n; i++) {
          states[child * n + i] = terms[1 + i][lane];
        }
      }
    }
  }

  /** Sets the {@link #values}, with something added to each node's cost, and returns the root's. */
  double expect(IntToDoubleFunction added) {
    Arrays.fill(values, 0);
    for (int node = tree.count() - 1; node >= 0; node--) {
      values[node] += costs[node] + added.applyAsDouble(node);
      if (node > 0) {
        values[tree.parent[node]] += chanceOf(node) * values[node];
      }
    }
    return values[0];
  }

  /** The chance of going from a node's parent to it. */
  double chanceOf(int node) {
    int parent = tree.parent[node];
    return tree.chance(parent, tree.fired[node] ^ tree.fired[parent], 0, probabilities);
  }

  /** The chance of reaching each node. */
  double[] reach() {
    double[] reach = new double[tree.count()];
    Arrays.setAll(reach, node -> node == 0 ? 1 : reach[tree.parent[node]] * chanceOf(node));
    return reach;
  }

  /** {@code lanes} are of {@link TreeModel#excesses}. */
  Breach worstBreach(OnePeriod.Lanes lanes) {
    int constraints = model.formulation.constraints().size();
    Breach worst = new Breach(0, 0, 0, 0);
    for (int t = 0; t < tree.periods && constraints > 0; t++) {
      for (int first = tree.first[t]; first < tree.first[t + 1]; first += lanes.size) {
        int count = Math.min(lanes.size, tree.first[t + 1] - first);
        load(lanes, t, first, count);
        double[][] terms = lanes.values(count);
        for (int j = 0; j < constraints; j++) {
          for (int lane = 0; lane < count; lane++) {
            worst =
                terms[j][lane] > worst.judged
                    ? new Breach(first + lane, j, terms[j][lane], terms[constraints + j][lane])
                    : worst;
          }
        }
      }
    }
    return worst;
  }
}
