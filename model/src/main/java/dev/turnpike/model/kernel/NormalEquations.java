package dev.turnpike.model.kernel;

import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.compile.Squares;
import dev.turnpike.model.graph.Graph;
import dev.turnpike.model.graph.Node;
import dev.turnpike.model.graph.Tangents;
import dev.turnpike.model.problem.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** J'r and J'J of a sum of squares, from the kernel's residuals and their exact derivatives. */
final class NormalEquations {
  private final Machine machine;
  private final int dimension;

  /** The program's outcome is the residuals, and then their derivatives in each coordinate. */
  NormalEquations(Program program, int dimension) {
    machine = new Machine(program, program.columns());
    this.dimension = dimension;
  }

  static Program program(Formulation model, Squares squares) {
    Graph graph = model.graph();
    // A term that is the same in all periods must still fill a column for each.
    Node everyPeriod = graph.times(graph.number(0), graph.period());
    List<Node> outputs = new ArrayList<>(squares.residuals());
    for (Node input : model.layout().variables()) {
      List<Node> slopes = Tangents.of(graph, input, squares.residuals());
      for (int k = 0; k < slopes.size(); k++) {
        outputs.add(
            squares.residuals().get(k).varies() && !slopes.get(k).varies()
                ? graph.plus(slopes.get(k), everyPeriod)
                : slopes.get(k));
      }
    }
    return RegisterAllocator.compact(Emitter.emit(model, outputs));
  }

  /** As for {@link Batch.Normals}. */
  double[][] at(double[][] points) {
    double[][] outcomes = new double[points.length][];
    for (int from = 0; from < points.length; from += machine.lanes) {
      double[][] block =
          machine.evaluate(
              Arrays.copyOfRange(points, from, Math.min(points.length, from + machine.lanes)));
      for (int i = 0; i < block.length; i++) {
        outcomes[from + i] = products(block[i]);
      }
    }
    return outcomes;
  }

  private double[] products(double[] columns) {
    int size = dimension + 1;
    int length = columns.length / size;
    double[] products = new double[size * size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        products[i * size + j] = dot(columns, i * length, j * length, length);
        products[j * size + i] = products[i * size + j];
      }
    }
    return products;
  }

  /** Two running sums, so that each addition need not wait for the last. */
  private static double dot(double[] values, int first, int second, int length) {
    double even = length % 2 == 0 ? 0 : values[first + length - 1] * values[second + length - 1];
    double odd = 0;
    for (int k = 0; k + 1 < length; k += 2) {
      even += values[first + k] * values[second + k];
      odd += values[first + k + 1] * values[second + k + 1];
    }
    return even + odd;
  }
}
