package dev.turnpike.model.kernel;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import java.util.ArrayList;
import java.util.List;

/** A formulation compiled for the kernel. Each of its programs is emitted when first needed. */
public final class CompiledProblem implements Problem {
  private final Space space;
  private final Lazy<Program> scores;
  private final Lazy<Program> branch;
  private final Lazy<Program> compactBranch;

  public CompiledProblem(Formulation model) {
    space = model.space();
    List<Node> scored = new ArrayList<>(List.of(model.cost(), model.violation()));
    model.events().forEach(event -> scored.add(event.period()));
    List<Node> rows = new ArrayList<>(List.of(model.cost()));
    rows.addAll(model.rows());
    scores = new Lazy<>(() -> RegisterAllocator.compact(Emitter.emit(model, scored, false)));
    branch = new Lazy<>(() -> Emitter.emit(model, rows, true));
    compactBranch = new Lazy<>(() -> RegisterAllocator.compact(branch.get()));
  }

  @Override
  public Space space() {
    return space;
  }

  @Override
  public Evaluator evaluator() {
    Lazy<Machine> scoring = new Lazy<>(() -> new Machine(scores.get(), 0));
    Lazy<Machine> smooth = new Lazy<>(() -> new Machine(compactBranch.get(), 0));
    Lazy<ReverseSweep> reverse = new Lazy<>(() -> new ReverseSweep(branch.get()));
    return batch -> {
      if (batch instanceof Batch.Slopes slopes) {
        return reverse.get().gradients(slopes, space.box().dimension());
      }
      if (batch instanceof Batch.Rows rows) {
        return smooth.get().evaluate(rows.points(), rows.held());
      }
      return score(scoring.get(), batch.points());
    };
  }

  private static double[][] score(Machine machine, double[][] points) {
    double[][] outcomes = machine.evaluate(points, new int[0]);
    List<Integer> failed = new ArrayList<>();
    for (int i = 0; i < outcomes.length; i++) {
      if (!Double.isFinite(outcomes[i][0]) || !Double.isFinite(outcomes[i][1])) {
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

  /** For each point, the periods that end with a state or a running total that is not a number. */
  private static int[] periodsLost(Machine machine, double[][] points) {
    int[] lost = new int[points.length];
    Program program = machine.program;
    machine.start(points, new int[0], new double[0][], 0, points.length);
    for (int t = 0; t < program.periods(); t++) {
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
