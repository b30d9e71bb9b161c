package dev.turnpike.model.tree;

import dev.turnpike.model.graph.Node;
import dev.turnpike.model.instance.Marginals;
import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.period.OnePeriod;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The values of {@code marginal(q)} on a tree: the derivative of each node's own Q, which counts
 * the change in the hazard.
 */
final class TreeMarginals {
  private final TreeModel model;
  private final TreeModel bumped;
  private final List<Node> wanted;
  private final OnePeriod function;

  TreeMarginals(String file, TreeModel model, Map<String, Double> settings) {
    this.model = model;
    Map<String, Node> marginals = model.formulation.marginals();
    wanted = List.copyOf(marginals.values());
    bumped =
        new TreeModel(file, Marginals.bump(model.statements, marginals), model.events, settings);
    function =
        bumped.node(
            marginals.keySet().stream()
                .map(name -> bumped.formulation.node(Marginals.BUMP + name))
                .toList());
  }

  /**
   * For each marginal, its value at each node, in the model's own sign. That of a quantity without
   * periods is the total from there on.
   */
  Map<Node, double[]> at(TreeState state) {
    Histories tree = bumped.tree;
    int n = bumped.states.size();
    int firstBump = n + bumped.controls.size();
    OnePeriod.Lanes lanes = function.lanes();
    Rollout path = new Rollout(bumped);
    path.run(lanes, state.controls);
    path.expect(node -> 0);
    double[][] values = new double[wanted.size()][tree.count()];
    double[][] jacobian = new double[lanes.weights.length][firstBump + wanted.size()];
    double[] later = {};
    for (int t = tree.periods - 1; t >= 0; t--) {
      double[] slopes = new double[(tree.first[t + 1] - tree.first[t]) * n];
      for (int first = tree.first[t]; first < tree.first[t + 1]; first += lanes.size) {
        int count = Math.min(lanes.size, tree.first[t + 1] - first);
        path.load(lanes, t, first, count);
        lanes.differentiate(count);
        for (int lane = 0, node = first; lane < count; lane++, node++) {
          BackwardSweep.weigh(bumped, lanes.weights, lane, t, node, path, state, later);
          lanes.slopes(lane, jacobian);
          double[] gradient = new double[firstBump + wanted.size()];
          for (int term = 0; term < jacobian.length; term++) {
            Vectors.addScaled(gradient, lanes.weights[term][lane], jacobian[term]);
          }
          System.arraycopy(gradient, 0, slopes, (node - tree.first[t]) * n, n);
          for (int k = 0; k < values.length; k++) {
            values[k][node] +=
                model.formulation.maximizes()
                    ? 0 - gradient[firstBump + k]
                    : gradient[firstBump + k];
            if (!wanted.get(k).varies() && node > 0) {
              values[k][tree.parent[node]] += path.chanceOf(node) * values[k][node];
            }
          }
        }
      }
      later = slopes;
    }
    return IntStream.range(0, values.length)
        .boxed()
        .collect(Collectors.toMap(wanted::get, k -> values[k]));
  }
}
