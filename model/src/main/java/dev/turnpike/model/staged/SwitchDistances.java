package dev.turnpike.model.staged;

import dev.turnpike.model.analysis.Switch;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.kernel.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Measures how far a point is from each switch. Safe for many threads. */
final class SwitchDistances {
  private final List<Switch> switches;

  private final int periods;
  private final List<Node> operands = new ArrayList<>();
  private final Simulator simulator;

  SwitchDistances(Formulation model, List<Switch> switches) {
    this.switches = switches;
    periods = model.periods();
    for (Switch each : switches) {
      operands.add(each.node().operand(0));
      operands.add(each.node().op() == Op.ABS ? model.graph().number(0) : each.node().operand(1));
    }
    simulator = new Simulator(model, List.of(), operands);
  }

  /** In one state of the world after another, and within it by switch and then by period. */
  double[] at(double[][] points) {
    DoubleStream.Builder distances = DoubleStream.builder();
    for (double[] values : simulator.run(points, (t, states, first, count) -> {})) {
      int column = 0;
      for (int s = 0; s < switches.size(); s++) {
        int firstSize = operands.get(2 * s).varies() ? periods : 1;
        int secondSize = operands.get(2 * s + 1).varies() ? periods : 1;
        for (int t = 0; t < Math.max(firstSize, secondSize); t++) {
          distances.add(
              distance(
                  switches.get(s),
                  values[column + t % firstSize],
                  values[column + firstSize + t % secondSize]));
        }
        column += firstSize + secondSize;
      }
    }
    return distances.build().toArray();
  }

  private static double distance(Switch at, double first, double second) {
    if (first == second) {
      return at.tieIsLower() ? -Double.MIN_NORMAL : Double.MIN_NORMAL;
    }
    return (first - second) / (1 + Math.abs(first) + Math.abs(second));
  }
}
