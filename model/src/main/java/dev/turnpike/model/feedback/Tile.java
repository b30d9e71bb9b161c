package dev.turnpike.model.feedback;

import dev.turnpike.model.continuous.ControlSystem;
import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.problem.Score;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The moves from a block of points under every control, computed once by the kernel. It keeps only
 * those that are allowed and can be best.
 */
final class Tile {
  static final int NODES = 1024;
  static final int NO_CONTROL = -1;

  private static final int OUTSIDE = -1;
  private static final double TIE = 1e-14;

  final int first;
  final int size;

  /** The value of each point that is held fixed, and NaN for the others. */
  final double[] fixed;

  private final Lattice lattice;
  private final int dimension;

  /** Where each point's moves start, and last their number. */
  private final int[] starts;

  private final Moves moves;
  private Survey survey = Survey.NONE;

  private Tile(Scheme scheme, int first, List<double[]> points, UnaryOperator<double[][]> kernel) {
    this.first = first;
    size = points.size();
    lattice = scheme.lattice;
    dimension = lattice.axes.length;
    fixed = new double[size];
    starts = new int[size + 1];
    int controls = scheme.controls.length;
    int together = Math.max(1, 256 / controls);
    moves = new Moves(dimension);
    for (int from = 0; from < size; from += together) {
      int count = Math.min(together, size - from);
      double[][] moments = new double[count * controls][];
      for (int pair = 0; pair < moments.length; pair++) {
        moments[pair] =
            scheme.system.moment(
                points.get(from + pair / controls), scheme.controls[pair % controls]);
      }
      List<double[]> outcomes = Arrays.asList(kernel.apply(moments));
      for (int k = 0; k < count; k++) {
        enter(
            scheme,
            from + k,
            points.get(from + k),
            outcomes.subList(k * controls, (k + 1) * controls));
      }
    }
    moves.trim();
  }

  static Tile ofNodes(Scheme scheme, int first) {
    return new Tile(
        scheme,
        first,
        IntStream.range(first, Math.min(scheme.nodes(), first + NODES))
            .mapToObj(scheme.lattice::point)
            .toList(),
        scheme.system.kernel());
  }

  /** A tile of one point anywhere in the box, whose value is never held fixed. */
  static Tile at(Scheme scheme, double[] point, UnaryOperator<double[][]> kernel) {
    return new Tile(scheme, -1, List.of(point), kernel);
  }

  private void enter(Scheme scheme, int k, double[] point, List<double[]> outcomes) {
    boolean timed = scheme.system.minimizesTime();
    boolean target = timed && first >= 0 && Math.abs(outcomes.get(0)[ControlSystem.COST]) > 0;
    fixed[k] =
        target
            ? 0
            : !timed && first >= 0 && !Double.isNaN(scheme.boundary) && lattice.isOnFace(first + k)
                ? scheme.boundary
                : Double.NaN;
    double timeDiscount = Exponential.NATURAL.of(-scheme.step);
    double[] next = new double[dimension];
    double[] shares = new double[dimension];
    for (int control = 0; control < outcomes.size(); control++) {
      double[] outcome = outcomes.get(control);
      double discount = timed ? timeDiscount : 1 - outcome[ControlSystem.DISCOUNT] * scheme.step;
      double cost = timed ? 1 - timeDiscount : scheme.step * outcome[ControlSystem.COST];
      double check = cost + discount;
      for (int axis = 0; axis < dimension; axis++) {
        next[axis] = point[axis] + scheme.step * outcome[ControlSystem.RATES + axis];
        check += next[axis];
      }
      int cell = lattice.locate(next, shares, 0);
      if (Double.isFinite(check)
          && outcome[outcome.length - 1] <= Score.TOLERANCE
          && !(cell == OUTSIDE && Double.isNaN(scheme.boundary))) {
        moves.add(starts[k], control, cell, shares, cost, discount);
      }
    }
    starts[k + 1] = moves.size;
    survey = target ? survey.withTarget() : survey;
    for (int move = starts[k]; move < moves.size; move++) {
      survey =
          survey.withMove(
              moves.cells[move] == OUTSIDE ? 0 : Math.abs(moves.cells[move] - (first + k)),
              moves.costs[move],
              moves.discount(move));
    }
  }

  Survey survey() {
    return survey;
  }

  /**
   * Writes each point's least worth to {@code out} from {@code at} on, and its best control {@code
   * gap} places further.
   *
   * @param shift added to a node's number, it gives its place in {@code values}
   * @param outside the value beyond the box, and that of a point at which no control is allowed
   */
  void improve(double[] values, int shift, double outside, double[] out, int at, int gap) {
    for (int k = 0; k < size; k++) {
      double least = Double.POSITIVE_INFINITY;
      int best = -1;
      for (int move = starts[k]; move < starts[k + 1]; move++) {
        int cell = moves.cells[move];
        double worth =
            moves.costs[move]
                + moves.discount(move)
                    * (cell == OUTSIDE
                        ? outside
                        : lattice.interpolate(
                            values, cell + shift, moves.weights, move * dimension));
        if (worth < least - TIE) {
          least = worth;
          best = move;
        }
      }
      boolean free = Double.isNaN(fixed[k]);
      out[at + k] = !free ? fixed[k] : best < 0 ? outside : least;
      out[at + gap + k] = best < 0 || !free ? NO_CONTROL : moves.controls[best];
    }
  }

  /** Adds the equations of its points under a policy, which starts at {@code at}. */
  void follow(double[] policy, int at, double outside, PolicyEquations equations) {
    for (int k = 0; k < size; k++) {
      int move =
          Arrays.binarySearch(moves.controls, starts[k], starts[k + 1], (int) policy[at + k]);
      if (move < 0) {
        equations.add(Double.isNaN(fixed[k]) ? outside : fixed[k]);
      } else if (moves.cells[move] == OUTSIDE) {
        equations.add(moves.costs[move] + moves.discount(move) * outside);
      } else {
        equations.add(
            moves.costs[move],
            moves.discount(move),
            moves.cells[move],
            moves.weights,
            move * dimension);
      }
    }
  }
}
