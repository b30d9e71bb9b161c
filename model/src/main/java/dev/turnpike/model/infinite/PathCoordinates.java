package dev.turnpike.model.infinite;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.continuous.Rewrites;
import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Interpreter;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Coordinates;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The {@link Coordinates} of a path: its forecasts, and the aims that its controls can reach. */
final class PathCoordinates implements Coordinates {

  /** An aim that is missed by less than this share of its range counts as reached. */
  private static final double ROUNDING = 1e-12;

  /** A decision, and the quantity that it should equal {@code lead} periods later. */
  private record Tie(Node decision, Node outcome, int lead) {}

  private final Formulation model;
  private final List<Tie> aims;
  private final List<Tie> forecasts;

  PathCoordinates(Setting setting, Formulation model) {
    this.model = model;
    aims =
        ControlPairing.pairs(setting.model(), setting.planner()).stream()
            .map(
                pair ->
                    new Tie(
                        model.node(Rewrites.input(pair.state().name())),
                        model.node(pair.state().name().text()),
                        1))
            .toList();
    forecasts =
        setting.forecasts().stream()
            .map(each -> new Tie(model.node(each.name().text()), model.node(each.of().text()), 0))
            .toList();
  }

  /** The Euclidean distance between the forecasts and their outcomes, if there are forecasts. */
  List<Node> forecastError() {
    Graph graph = model.graph();
    return forecasts.stream()
        .map(tie -> graph.minus(tie.decision(), tie.outcome()))
        .map(error -> graph.times(error, error))
        .reduce(graph::plus)
        .map(squares -> graph.apply(Op.SQRT, graph.sum(squares)))
        .stream()
        .toList();
  }

  /** An aim that the control's bounds put out of reach becomes the state that was reached. */
  @Override
  public double[] settled(double[] point) {
    double[] reached = tied(point, aims);
    Box box = model.layout().box();
    Arrays.setAll(
        reached,
        i ->
            Math.abs(reached[i] - point[i]) > ROUNDING * box.width(i)
                ? box.clamp(i, reached[i])
                : point[i]);
    return reached;
  }

  @Override
  public int[] forecasts() {
    return forecasts.stream()
        .flatMapToInt(tie -> IntStream.of(binding(tie).slots()))
        .filter(slot -> slot != Binding.FIXED)
        .sorted()
        .toArray();
  }

  @Override
  public double[] fulfilled(double[] point) {
    return tied(point, forecasts);
  }

  private double[] tied(double[] point, List<Tie> ties) {
    Map<Node, double[]> paths =
        new Interpreter(model.graph(), model.periods(), model.inputs(), point)
            .evaluate(ties.stream().map(Tie::outcome).toList());
    double[] tied = point.clone();
    for (Tie tie : ties) {
      double[] path = requireNonNull(paths.get(tie.outcome()));
      for (int n = 0; n + tie.lead() < model.periods(); n++) {
        int slot = binding(tie).slot(n);
        double value = path[Math.min(n + tie.lead(), path.length - 1)];
        if (slot != Binding.FIXED && Double.isFinite(value)) {
          tied[slot] = value;
        }
      }
    }
    return tied;
  }

  private Binding binding(Tie tie) {
    return requireNonNull(model.inputs().get(tie.decision()));
  }
}
