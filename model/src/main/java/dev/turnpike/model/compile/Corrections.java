package dev.turnpike.model.compile;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.ReducedModel;
import dev.turnpike.model.problem.RowsOutcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Adds the terms by which a reduced system is made to agree with the full one about a point. */
public final class Corrections {
  private Corrections() {}

  /** The same model with those terms, in the smaller box. It takes over the given one's graph. */
  public static Formulation added(Formulation plain, ReducedModel reduced) {
    Graph graph = plain.graph();
    Map<Node, Binding> coordinates = new HashMap<>();
    List<Node> steps = new ArrayList<>();
    Node added = graph.number(0);
    for (int i = 0; i < reduced.slopes().length; i++) {
      Node coordinate = graph.input(false);
      coordinates.put(coordinate, new Binding(new int[] {i}, new double[1]));
      steps.add(graph.minus(coordinate, graph.number(reduced.centre()[i])));
    }
    List<RowsOutcome> slopes = Stream.of(reduced.slopes()).map(RowsOutcome::unpack).toList();
    for (int i = 0; i < steps.size(); i++) {
      Node slope = graph.number(slopes.get(i).cost());
      for (int j = 0; j < steps.size(); j++) {
        slope = plus(graph, slope, new double[] {reduced.curvature()[i][j] / 2}, steps.get(j));
      }
      added = graph.plus(added, graph.times(slope, steps.get(i)));
    }
    List<Constraint> constraints = new ArrayList<>();
    int row = 0;
    for (Constraint each : plain.constraints()) {
      int end = row + (each.excess().varies() ? plain.periods() : 1);
      Node excess = each.excess();
      for (int i = 0; i < steps.size() && each.part() != Constraint.Part.BRACKET; i++) {
        excess =
            plus(graph, excess, Arrays.copyOfRange(slopes.get(i).rows(), row, end), steps.get(i));
      }
      constraints.add(each.withExcess(excess));
      row = end;
    }
    return new Formulation(
        graph,
        plain.periods(),
        plain.layout().within(reduced.lower(), reduced.upper(), coordinates),
        plain.maximizes(),
        graph.plus(plain.cost(), added),
        new CostByPeriod(
            plain.costByPeriod().running(), graph.plus(plain.costByPeriod().closing(), added)),
        plain.criteria(),
        plain.program(),
        constraints,
        Constraints.violation(graph, constraints),
        plain.events(),
        plain.roots(),
        Optional.empty(),
        plain.marginals(),
        plain.parameters(),
        plain.named(),
        plain.stateGuesses(),
        plain.warnings());
  }

  /** Adds a step times one slope, or times a slope for each period. */
  private static Node plus(Graph graph, Node term, double[] slopes, Node step) {
    return DoubleStream.of(slopes).allMatch(slope -> slope == 0)
        ? term
        : graph.plus(
            term,
            graph.times(slopes.length == 1 ? graph.number(slopes[0]) : graph.series(slopes), step));
  }
}
