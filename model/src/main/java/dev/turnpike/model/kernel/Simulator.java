package dev.turnpike.model.kernel;

import static java.util.Objects.requireNonNull;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.graph.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs the true model with the same arithmetic as any evaluation, but stops before each period to
 * let its caller see the states and change them or the controls. Safe for many threads.
 */
public final class Simulator {

  /** Called before each period, for a block of points that begins at {@code first}. */
  public interface Observer {
    /** {@code states} has the lanes of each state. They and the points may be changed. */
    void before(int period, double[][] states, int first, int count);
  }

  private final Program program;
  private final int[] registers;

  /** The outputs must depend on all the states. */
  public Simulator(Formulation model, List<Node> states, List<Node> outputs) {
    program = RegisterAllocator.compact(Emitter.emit(model, outputs));
    Map<Node, Integer> registerOf = new HashMap<>();
    for (int c = 0; c < program.carries().length; c++) {
      registerOf.put(program.carried().get(c), program.carries()[c]);
    }
    registers = states.stream().mapToInt(state -> requireNonNull(registerOf.get(state))).toArray();
  }

  /** For each point, the outputs in order, of which one that varies takes a column a period. */
  public double[][] run(double[][] points, Observer observer) {
    Machine machine = new Machine(program, 0, points.length);
    double[][] outcomes = new double[points.length][program.columns()];
    double[][] states = new double[registers.length][];
    for (int first = 0; first < points.length; first += machine.lanes) {
      int count = Math.min(machine.lanes, points.length - first);
      machine.start(points, outcomes, first, count);
      for (int t = 0; t < program.periods(); t++) {
        for (int i = 0; i < states.length; i++) {
          states[i] = machine.registers[registers[i]];
        }
        observer.before(t, states, first, count);
        machine.forgetPoints();
        machine.run(program.body(), t);
        machine.endPeriod();
      }
      machine.run(program.closing(), 0);
    }
    return outcomes;
  }
}
