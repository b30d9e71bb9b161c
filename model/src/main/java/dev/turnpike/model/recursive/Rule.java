package dev.turnpike.model.recursive;

import dev.turnpike.model.math.Vectors;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The controls that a fit gives at any state. A polynomial's are read from their own fit, which is
 * nearly as good and far cheaper, unless they are infeasible. For one thread at a time.
 */
final class Rule {
  /** The controls and the states, and whether a bound or a constraint is known to hold them. */
  record Action(double[] point, boolean binds) {}

  private final RecursiveProblem problem;
  private final RecursiveModel model;
  private final Fit fit;
  private final Improvement improvement;
  private final Basis.Reader reader;
  private final double[][] expected;
  private final double[][][] policies;
  private final double scale;

  Rule(RecursiveProblem problem, Fit fit) {
    this.problem = problem;
    this.fit = fit;
    model = problem.model;
    improvement = new Improvement(model);
    reader = problem.reader(fit.level());
    expected =
        IntStream.range(0, problem.combinations())
            .mapToObj(y -> problem.expected(fit.level(), fit.values(), y))
            .toArray(double[][]::new);
    policies =
        IntStream.range(0, problem.combinations())
            .mapToObj(y -> problem.coefficients(fit.level(), fit.controls(), y))
            .toArray(double[][][]::new);
    scale = Vectors.largest(fit.values());
  }

  /** Whether the value is constant outside the box, so that a state may stop at its side. */
  boolean isClamped() {
    return fit.level().family() == Level.Family.SPLINE;
  }

  /** Whether it was fitted with a penalty on leaving the box. */
  boolean isWalled() {
    return fit.wall() > 0;
  }

  /** The best at the first state. */
  Improvement.Optimum first() {
    return improvement
        .improve(fitted(List.of(model.firstStates), model.shocks.first), true, scale)
        .get(0);
  }

  List<Action> at(List<double[]> states, int combination) {
    List<double[]> points = fitted(states, combination);
    Expansion[] present = improvement.bellman.present(Improvement.joined(points), null);
    int[] doubtful =
        IntStream.range(0, present.length)
            .filter(k -> isClamped() || !present[k].isFeasible())
            .toArray();
    List<Action> actions =
        new ArrayList<>(points.stream().map(point -> new Action(point, false)).toList());
    for (boolean scans : new boolean[] {false, true}) {
      int[] open = doubtful;
      List<Improvement.Optimum> found =
          improvement.improve(IntStream.of(open).mapToObj(points::get).toList(), scans, scale);
      IntStream.range(0, open.length)
          .forEach(k -> actions.set(open[k], new Action(found.get(k).point, found.get(k).binds)));
      doubtful =
          IntStream.range(0, open.length)
              .filter(k -> !found.get(k).at.isFeasible())
              .map(k -> open[k])
              .toArray();
    }
    return actions;
  }

  private List<double[]> fitted(List<double[]> states, int combination) {
    int m = model.controls.size();
    improvement.bellman.use(
        problem.basis(fit.level()),
        expected[combination],
        0,
        combination,
        problem.quadrature,
        fit.wall());
    double[] controls = problem.bounded(problem.read(reader, policies[combination], states));
    return IntStream.range(0, states.size())
        .mapToObj(
            k ->
                DoubleBuffer.allocate(m + model.states.size())
                    .put(controls, k * m, m)
                    .put(states.get(k))
                    .array())
        .toList();
  }
}
