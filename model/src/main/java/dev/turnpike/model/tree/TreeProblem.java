package dev.turnpike.model.tree;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The expected cost over a tree of hazards. Its points are packed {@link TreeState}s, which each
 * batch advances by one sweep.
 */
public final class TreeProblem implements Problem {
  final TreeModel model;
  final OnePeriod exact;
  final OnePeriod excesses;
  private final Lazy<OnePeriod> rounded;

  TreeProblem(TreeModel model) {
    this.model = model;
    exact = model.node(false);
    excesses = model.excesses();
    rounded = new Lazy<>(model.formulation.graph(), () -> model.node(true));
  }

  /** The box of one history, from which starts are drawn. */
  public Box pathBox() {
    return model.formulation.layout().box();
  }

  /** The sets of events that may have fired. */
  public int regimes() {
    return 1 << model.tree.events;
  }

  /**
   * A start at which each node follows the path, in {@link #pathBox}, for the set of events that
   * have fired there.
   */
  public double[] start(List<double[]> paths) {
    TreeState state = new TreeState(model);
    spread(paths, state, 0);
    return state.pack();
  }

  /** Likewise for the branches alone, on the trunk of an earlier end, which is held. */
  public double[] regrown(double[] end, List<double[]> paths) {
    TreeState state = new TreeState(model);
    System.arraycopy(
        new TreeState(model, end).controls, 0, state.controls, 0, state.controls.length);
    spread(paths, state, 1);
    state.trunkHeld = true;
    return state.pack();
  }

  private void spread(List<double[]> paths, TreeState into, int firstRegime) {
    Histories tree = model.tree;
    int m = model.controls.size();
    for (int c = 0; c < m; c++) {
      Binding binding =
          requireNonNull(
              model.formulation.inputs().get(model.formulation.node(model.controls.get(c).name())));
      for (int node = 0; node < tree.count(); node++) {
        if (tree.fired[node] >= firstRegime) {
          into.controls[node * m + c] =
              binding.value(paths.get(tree.fired[node]), tree.period(node));
        }
      }
    }
  }

  /** A start that has, of two ends with one trunk, the better of each branch. */
  public double[] grafted(double[] first, double[] second) {
    Rollout own = rollout(new TreeState(model, first).controls);
    Rollout other = rollout(new TreeState(model, second).controls);
    Histories tree = model.tree;
    TreeState state = new TreeState(model);
    int m = model.controls.size();
    boolean[] taken = new boolean[tree.count()];
    for (int node = 0; node < taken.length; node++) {
      taken[node] =
          tree.fired[node] != 0
              && (tree.fired[tree.parent[node]] == 0
                  ? other.values[node] < own.values[node]
                  : taken[tree.parent[node]]);
      System.arraycopy((taken[node] ? other : own).controls, node * m, state.controls, node * m, m);
    }
    return state.pack();
  }

  /** On the true model, with its values. */
  Rollout rollout(double[] controls) {
    Rollout path = new Rollout(model);
    path.run(exact.lanes(), controls);
    path.expect(node -> 0);
    return path;
  }

  /** The largest size of any control. */
  public double furthest(double[] state) {
    return DoubleStream.of(new TreeState(model, state).controls).map(Math::abs).max().orElse(0);
  }

  /** Roughly the bytes of one descent. */
  public long memory() {
    long n = model.states.size();
    long m = model.controls.size();
    return (long) Double.BYTES
        * model.tree.count()
        * (2 * n + m * n + 8 * (m + model.rows.size()) + 16);
  }

  @Override
  public Space space() {
    return Space.ofSlabs(model.tree.count() * (long) model.formulation.named().size());
  }

  @Override
  public Set<Capability> offers() {
    return Set.of(Capability.TREE);
  }

  @Override
  public Evaluator evaluator() {
    Lazy<TreeDescent> descent = new Lazy<>(() -> new TreeDescent(model, exact, rounded, excesses));
    return new Evaluator() {
      @Override
      public double[][] slabs(Batch.Slabs batch) {
        return Stream.of(batch.points()).map(descent.get()::advance).toArray(double[][]::new);
      }
    };
  }
}
