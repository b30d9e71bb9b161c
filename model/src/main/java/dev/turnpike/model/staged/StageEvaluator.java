package dev.turnpike.model.staged;

import dev.turnpike.model.kernel.Formulas;
import dev.turnpike.model.newton.Derivatives;
import dev.turnpike.model.problem.Branch;
import java.util.Arrays;

/** Runs one {@link Placement} across its lanes, a block at a time. For one thread at a time. */
final class StageEvaluator implements Formulas.Inputs {
  /** Few enough that a block's derivatives stay in the first cache. */
  private static final int MOST_LANES = 128;

  private final Placement part;
  private final StageFunction function;
  private final int[] rowStart;
  private final Formulas.Block values;
  private final Formulas.Block derivatives;

  /** For one row of the function, that of the program in each lane of the block. */
  private final int[] rowIn;

  /** Its events and its sides come in one state of the world after another. */
  Branch branch = Branch.ONLY;

  private final int worlds;
  private double[] x = {};
  private double[] multipliers = {};
  private double costWeight;
  private int first;

  StageEvaluator(Placement part, int[] rowStart, int worlds) {
    this.part = part;
    this.rowStart = rowStart;
    this.worlds = worlds;
    function = part.function;
    int blocks = (part.lanes + MOST_LANES - 1) / MOST_LANES;
    int lanes = (part.lanes + blocks - 1) / blocks;
    values = function.compiled.values.block(lanes);
    derivatives = function.compiled.derivatives.block(lanes);
    rowIn = new int[lanes];
  }

  /** Returns the cost, and sets the rows. Dynamics are set to the next states themselves. */
  double values(double[] x, double[] rows) {
    this.x = x;
    double cost = 0;
    for (first = 0; first < part.lanes; first += values.lanes()) {
      int count = Math.min(values.lanes(), part.lanes - first);
      values.run(this, count, false);
      cost += sum(values.outputs[0], count);
      for (int row = 0; row < function.rows(); row++) {
        findRows(row, count);
        scatter(values.outputs[1 + row], rows, count);
      }
    }
    return cost;
  }

  /** Sets the states that follow one lane, which begin at {@code firstState} in x. */
  void advance(int lane, double[] x, int firstState) {
    this.x = x;
    first = lane;
    values.run(this, 1, false);
    for (int i = 0; i < function.dynamics; i++) {
      x[firstState + i] = values.outputs[1 + i][0];
    }
  }

  /** Sets its rows and their entries, and adds to the cost, gradient and pooled entries. */
  void differentiate(double[] x, double costWeight, double[] multipliers, Derivatives into) {
    this.x = x;
    this.costWeight = costWeight;
    this.multipliers = multipliers;
    for (first = 0; first < part.lanes; first += derivatives.lanes()) {
      int count = Math.min(derivatives.lanes(), part.lanes - first);
      function.compiled.differentiate(derivatives, this, count);
      storeCurvatures(storeSlopes(count, into), count, into.hessian);
    }
  }

  /** Returns the first output of the Hessian. */
  private int storeSlopes(int count, Derivatives into) {
    double[][] outputs = derivatives.outputs;
    into.cost += sum(outputs[0], count);
    int output = 1 + function.rows();
    for (int leaf : function.gradient) {
      int[] unknown = part.unknown[leaf];
      double[] slopes = outputs[output++];
      for (int i = 0; i < count; i++) {
        into.gradient[unknown[first + i]] += slopes[i];
      }
    }
    for (int row = 0; row < function.rows(); row++) {
      findRows(row, count);
      scatter(outputs[1 + row], into.rows, count);
      for (int i = 0; i < count; i++) {
        rowIn[i] = rowIn[i] == Placement.NONE ? Placement.NONE : rowStart[rowIn[i]];
      }
      for (int k = 0; k < function.jacobian[row].length; k++) {
        scatter(outputs[output++], into.jacobian, k, count);
      }
    }
    return output;
  }

  private void storeCurvatures(int firstOutput, int count, double[] hessian) {
    System.arraycopy(part.firstEntry, first, rowIn, 0, count);
    int own = 0;
    int pooled = part.firstPooled;
    for (int e = 0; e < part.pooled.length; e++) {
      double[] lanes = derivatives.outputs[firstOutput + e];
      if (part.pooled[e]) {
        hessian[pooled] = (first == 0 ? 0 : hessian[pooled]) + sum(lanes, count);
        pooled++;
      } else {
        scatter(lanes, hessian, own++, count);
      }
    }
  }

  @Override
  public void read(int input, double[] lanes, int count) {
    int leaves = function.leaves.size();
    if (input == leaves) {
      Arrays.fill(lanes, 0, count, costWeight);
    } else if (input > leaves) {
      findRows(input - leaves - 1, count);
      for (int i = 0; i < count; i++) {
        lanes[i] = rowIn[i] == Placement.NONE ? 0 : multipliers[rowIn[i]];
      }
    } else if (part.unknown[input].length > 0) {
      int[] unknown = part.unknown[input];
      for (int i = 0; i < count; i++) {
        lanes[i] = x[unknown[first + i]];
      }
    } else if (part.known[input].length > 0) {
      System.arraycopy(part.known[input], first, lanes, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        lanes[i] = ofBranch(function.leaves.get(input), first + i);
      }
    }
  }

  private double ofBranch(Leaf leaf, int lane) {
    int world = part.world[lane];
    if (leaf instanceof Leaf.Held event) {
      return branch.events()[world * (branch.events().length / worlds) + event.event()];
    }
    if (leaf instanceof Leaf.Side side) {
      int[] sides = branch.sides();
      int period = side.perPeriod() ? lane % (part.lanes / worlds) : 0;
      return sides.length == 0 ? 0 : sides[world * (sides.length / worlds) + side.first() + period];
    }
    Leaf.End end = (Leaf.End) leaf;
    int integer = end.integers()[lane];
    if (integer < 0 || !branch.isRelaxed()) {
      return end.upper() ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    return (end.upper() ? branch.upper() : branch.lower())[integer];
  }

  private void findRows(int row, int count) {
    for (int i = 0; i < count; i++) {
      rowIn[i] = part.row(row, first + i);
    }
  }

  private void scatter(double[] lanes, double[] into, int count) {
    scatter(lanes, into, 0, count);
  }

  private void scatter(double[] lanes, double[] into, int offset, int count) {
    for (int i = 0; i < count; i++) {
      if (rowIn[i] != Placement.NONE) {
        into[rowIn[i] + offset] = lanes[i];
      }
    }
  }

  private static double sum(double[] lanes, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += lanes[i];
    }
    return sum;
  }
}
