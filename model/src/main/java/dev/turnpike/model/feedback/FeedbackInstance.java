package dev.turnpike.model.feedback;

import dev.turnpike.model.Decision;
import dev.turnpike.model.Evaluation;
import dev.turnpike.model.InputException;
import dev.turnpike.model.Quantity;
import dev.turnpike.model.Role;
import dev.turnpike.model.continuous.ControlSystem;
import dev.turnpike.model.continuous.FeedbackOptions;
import dev.turnpike.model.findings.FeedbackRule;
import dev.turnpike.model.findings.Finding;
import dev.turnpike.model.findings.LatticeSize;
import dev.turnpike.model.instance.Instance;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A continuous model to be solved for a rule. Its points hold the value at each node, and then the
 * number of the best control there.
 */
public final class FeedbackInstance implements Instance {
  private final ControlSystem system;
  private final FeedbackProblem problem;

  public FeedbackInstance(ControlSystem system, Options options) {
    this.system = system;
    problem = new FeedbackProblem(system, options);
  }

  /** A run that was stopped early may still be on the coarse grid. */
  private Scheme schemeOf(double[] point) {
    return problem.level(point.length == 2 * problem.level(0).nodes() ? 0 : 1);
  }

  @Override
  public Evaluation describe(double[] point) {
    if (point.length == 0) {
      return new Evaluation(Double.NaN, Double.NaN, List.of(), "no sweep was completed");
    }
    Scheme scheme = schemeOf(point);
    double cost = scheme.asCost(scheme.valueAtStart(point));
    ClosedLoop path = ClosedLoop.of(scheme, point);
    List<Quantity> quantities =
        new ArrayList<>(
            List.of(
                new Quantity(
                    "year",
                    Role.TIME,
                    "",
                    true,
                    path.times().stream().mapToDouble(Double::doubleValue).toArray())));
    quantities.addAll(system.along(path.moments().toArray(double[][]::new)));
    String trouble =
        Double.isInfinite(cost)
            ? "the target cannot be reached from the first state within the box, or only after more than about 30 units of time"
            : path.stuck()
                ? "at time "
                    + Numbers.rounded(path.times().get(path.times().size() - 1), 4)
                    + " no control keeps the states within their domains and constraints; the option boundary allows leaving"
                : "";
    return new Evaluation(signed(cost), trouble.isEmpty() ? 0 : 1, quantities, trouble);
  }

  @Override
  public List<Finding> findings(double[] point) {
    Scheme scheme = schemeOf(point);
    int nodes = scheme.nodes();
    Map<String, double[]> states = new LinkedHashMap<>();
    system.states().forEach(state -> states.put(state.name(), scheme.lattice.axes[states.size()]));
    Map<String, double[]> controls = new LinkedHashMap<>();
    for (Decision control : system.controls()) {
      int j = controls.size();
      controls.put(
          control.name(),
          Arrays.stream(point, nodes, 2 * nodes)
              .map(
                  choice ->
                      choice == Tile.NO_CONTROL ? Double.NaN : scheme.controls[(int) choice][j])
              .toArray());
    }
    double[] value =
        IntStream.range(0, nodes)
            .mapToDouble(
                node ->
                    point[nodes + node] == Tile.NO_CONTROL
                            && Double.isNaN(scheme.boundary)
                            && !system.minimizesTime()
                        ? Double.NaN
                        : signed(scheme.asCost(point[node])))
            .toArray();
    double[] nodesByAxis =
        Stream.of(scheme.lattice.axes).mapToDouble(axis -> axis.length).toArray();
    return List.of(
        new LatticeSize(nodesByAxis, scheme.controls.length, scheme.step),
        new FeedbackRule(states, value, controls));
  }

  @Override
  public Evaluation evaluate(Map<String, double[]> decisions) {
    throw new InputException(
        "method", "a feedback rule has no decisions to evaluate", "Use 'turnpike run'.");
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public boolean maximizes() {
    return system.maximizes();
  }

  @Override
  public int periods() {
    return 1;
  }

  @Override
  public List<Quantity> parameters() {
    return system.parameters();
  }

  @Override
  public List<Decision> decisions() {
    return system.controls();
  }

  @Override
  public List<String> coordinateNames() {
    return List.of();
  }

  @Override
  public List<Option> options() {
    return FeedbackOptions.ALL;
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public long memory() {
    return problem.memory();
  }
}
