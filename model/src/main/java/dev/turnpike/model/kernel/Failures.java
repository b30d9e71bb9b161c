package dev.turnpike.model.kernel;

import dev.turnpike.model.problem.Score;
import java.util.ArrayList;
import java.util.List;

/** Marks the outcomes that are not numbers, and grades them by how long their points lasted. */
final class Failures {
  private Failures() {}

  /** So many of the last numbers of an outcome are costs too. */
  static double[][] marked(Machine machine, double[][] points, double[][] outcomes, int criteria) {
    List<Integer> failed = new ArrayList<>();
    for (int i = 0; i < outcomes.length; i++) {
      if (outcomes[i][0] == Double.NEGATIVE_INFINITY && outcomes[i][1] <= Score.TOLERANCE) {
        outcomes[i][0] = Double.NaN;
        outcomes[i][1] = Score.UNBOUNDED;
      } else if (!Double.isFinite(outcomes[i][0])
          || !Double.isFinite(outcomes[i][1])
          || !endsFinite(outcomes[i], criteria)) {
        failed.add(i);
      }
    }
    for (int from = 0; from < failed.size(); from += machine.lanes) {
      List<Integer> block = failed.subList(from, Math.min(from + machine.lanes, failed.size()));
      int[] lost =
          periodsLost(machine, block.stream().map(i -> points[i]).toArray(double[][]::new));
      for (int i = 0; i < lost.length; i++) {
        outcomes[block.get(i)][0] = Double.NaN;
        outcomes[block.get(i)][1] = lost[i];
      }
    }
    return outcomes;
  }

  private static boolean endsFinite(double[] outcome, int count) {
    for (int k = outcome.length - count; k < outcome.length; k++) {
      if (!Double.isFinite(outcome[k])) {
        return false;
      }
    }
    return true;
  }

  /** For each point, the periods from the first that ends with a state or total that is NaN. */
  private static int[] periodsLost(Machine machine, double[][] points) {
    int[] lost = new int[points.length];
    Program program = machine.program;
    machine.start(points, new double[0][], 0, points.length);
    for (int t = 0; t < program.periods() && program.carries().length > 0; t++) {
      machine.run(program.body(), t);
      machine.endPeriod();
      for (int carry : program.carries()) {
        double[] values = machine.registers[carry];
        for (int i = 0; i < lost.length; i++) {
          if (Double.isNaN(values[i])) {
            lost[i] = Math.max(lost[i], program.periods() - t);
          }
        }
      }
    }
    return lost;
  }
}
