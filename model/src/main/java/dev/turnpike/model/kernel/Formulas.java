package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Terms of a graph with no carries, compiled to run in many lanes at once. The caller says what a
 * lane is, by supplying its inputs. Safe for many threads.
 */
public final class Formulas {

  /** Supplies the lanes of one input. */
  public interface Inputs {
    void read(int input, double[] lanes, int count);
  }

  private final Program program;

  /** Inputs and outputs are numbered as in these lists. */
  public Formulas(Graph graph, List<Node> inputs, List<Node> outputs) {
    Map<Node, Binding> bindings = new HashMap<>();
    for (int k = 0; k < inputs.size(); k++) {
      bindings.put(inputs.get(k), new Binding(new int[] {k}, new double[1]));
    }
    program = RegisterAllocator.compact(Emitter.emit(graph, 1, bindings, outputs));
  }

  /** Working memory for one thread, with at most so many lanes. */
  public Block block(int mostLanes) {
    return new Block(new Machine(program, program.columns(), mostLanes));
  }

  /** A block of lanes. */
  public static final class Block {
    /** The lanes of each output, after a run. */
    public final double[][] outputs;

    private final Machine machine;

    private Block(Machine machine) {
      this.machine = machine;
      outputs = new double[machine.program.columns()][machine.lanes];
    }

    public int lanes() {
      return machine.lanes;
    }

    /** With {@code zeroAbsorbs}, a product with 0 is 0 even if the other factor is not finite. */
    public void run(Inputs inputs, int count, boolean zeroAbsorbs) {
      machine.useLanes(count);
      machine.zeroAbsorbs = zeroAbsorbs;
      for (Instruction instruction : machine.program.setup()) {
        if (instruction instanceof Instruction.Load load) {
          inputs.read(load.binding().slot(0), machine.registers[load.out()], count);
        } else if (instruction instanceof Instruction.Store store) {
          System.arraycopy(
              machine.registers[store.register()], 0, outputs[store.column()], 0, count);
        } else {
          machine.run(instruction, 0);
        }
      }
    }
  }
}
