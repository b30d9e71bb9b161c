package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.math.Power;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Gradients, by running a program backwards. Only the carries are kept for each period, and its
 * other values are computed again on the way back. For one thread at a time.
 */
final class ReverseSweep {
  private static final double[][] NO_OUTCOMES = {};
  private static final double[] LN_2 = {Logarithm.LN_2};

  /** Points, with the weights of the outputs of each. */
  record Question(double[][] points, Lanes.Weights weights) {
    int size() {
      return points.length;
    }
  }

  private final Program program;
  private final Machine machine;
  private final double[][] values;

  /** For each register, the derivative of the lane's chosen output in it. Zero between sweeps. */
  private final double[][] weights;

  /** The carries whose values the way back needs. */
  private final int[] kept;

  /** For each of those, its lanes in every period. */
  private final double[][] history;

  private final double[] slope;

  /** Set once the fast loops have met a slope that is not a number. Finite results are the same. */
  private boolean guarded;

  ReverseSweep(Program program) {
    this.program = program;
    kept =
        IntStream.range(0, program.carries().length)
            .filter(c -> !isPlainTotal(program, c))
            .map(c -> program.carries()[c])
            .toArray();
    machine = new Machine(program, program.registers() + (long) program.periods() * kept.length);
    values = machine.registers;
    weights = new double[program.registers()][machine.lanes];
    history = new double[kept.length][program.periods() * machine.lanes];
    slope = new double[machine.lanes];
  }

  /** Whether a carry is only ever added to, so that no slope depends on its value. */
  private static boolean isPlainTotal(Program program, int c) {
    int carry = program.carries()[c];
    int next = program.nexts()[c];
    return Stream.of(program.body())
        .allMatch(
            step ->
                step.reads().stream()
                    .noneMatch(
                        read ->
                            read.register() == next
                                || (read.register() == carry
                                    && !(step.out() == next
                                        && step instanceof Instruction.Compute sum
                                        && sum.op() == Op.ADD))));
  }

  double[][] gradients(Question batch, int dimension) {
    double[][] gradients = sweepBlocks(batch, dimension);
    if (!guarded && Stream.of(gradients).anyMatch(ReverseSweep::hasNaN)) {
      guarded = true;
      return sweepBlocks(batch, dimension);
    }
    return gradients;
  }

  private static boolean hasNaN(double[] values) {
    for (double value : values) {
      if (Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  private double[][] sweepBlocks(Question batch, int dimension) {
    double[][] gradients = new double[batch.size()][dimension];
    int size = machine.blockSize(batch.size());
    for (int first = 0; first < batch.size(); first += size) {
      new Block(batch, gradients, first, Math.min(size, batch.size() - first)).sweep();
    }
    return gradients;
  }

  private final class Block {
    private final Question batch;
    private final double[][] gradients;
    private final int first;
    private final int count;

    Block(Question batch, double[][] gradients, int first, int count) {
      this.batch = batch;
      this.gradients = gradients;
      this.first = first;
      this.count = count;
    }

    void sweep() {
      int[] carries = program.carries();
      machine.start(batch.points(), NO_OUTCOMES, first, count);
      for (int t = 0; t < program.periods(); t++) {
        for (int c = 0; c < kept.length; c++) {
          System.arraycopy(values[kept[c]], 0, history[c], t * count, count);
        }
        machine.run(program.body(), t);
        machine.endPeriod();
      }
      machine.run(program.closing(), 0);
      reverse(program.closing(), 0);
      for (int t = program.periods() - 1; t >= 0; t--) {
        for (int c = 0; c < kept.length; c++) {
          System.arraycopy(history[c], t * count, values[kept[c]], 0, count);
        }
        machine.run(program.body(), t);
        Machine.handOver(weights, carries, program.nexts());
        reverse(program.body(), t);
      }
      reverse(program.setup(), 0);
    }

    private void reverse(Instruction[] section, int t) {
      for (int at = section.length - 1; at >= 0; at--) {
        Instruction instruction = section[at];
        double[] weight = weights[instruction.out()];
        if (instruction instanceof Instruction.Compute compute) {
          compute(compute, weight, t);
        } else if (instruction instanceof Instruction.Copy copy) {
          passOn(copy.x(), weight, 1, t);
        } else if (instruction instanceof Instruction.Load load) {
          collect(load.binding().slot(t), weight);
        } else if (instruction instanceof Instruction.Store store) {
          seed(weights[store.register()], store.column() + t);
        }
        Arrays.fill(weight, 0, count, 0);
      }
    }

    private void seed(double[] weight, int column) {
      for (int i = 0; i < count; i++) {
        weight[i] += batch.weights().of(first + i, column);
      }
    }

    private void collect(int slot, double[] weight) {
      if (slot != Binding.FIXED) {
        for (int i = 0; i < count; i++) {
          gradients[first + i][slot] += weight[i];
        }
      }
    }

    private void compute(Instruction.Compute step, double[] weight, int t) {
      Operand x = step.x();
      Operand y = step.y();
      switch (step.op()) {
        case ADD, SUBTRACT -> {
          passOn(x, weight, 1, t);
          passOn(y, weight, step.op() == Op.ADD ? 1 : -1, t);
        }
        case MULTIPLY -> {
          chain(x, weight, expand(y, t), t);
          chain(y, weight, expand(x, t), t);
        }
        case DIVIDE -> {
          if (!x.isKnown()) {
            chain(x, weight, quotient(1, values[Operand.ONES], y, t), t);
          }
          if (!y.isKnown()) {
            chain(y, weight, quotient(-1, values[step.out()], y, t), t);
          }
        }
        case LN -> chain(x, weight, quotient(1, values[Operand.ONES], x, t), t);
        case LOG2 -> chain(x, weight, quotient(1 / Logarithm.LN_2, values[Operand.ONES], x, t), t);
        case SQRT ->
            chain(x, weight, quotient(0.5, values[Operand.ONES], Operand.of(step.out()), t), t);
        case EXP -> chain(x, weight, values[step.out()], t);
        case EXP2 ->
            chain(x, weight, expand(new Operand(step.out(), LN_2, Operand.NONE.offset()), t), t);
        case POWER -> power(step, weight, t);
        case MIN, MAX, IF -> route(step, weight);
        case ATAN2 -> angle(step, weight, t);
        case LESS, AT_MOST, EQUAL, AND, OR, FLOOR, CEIL, ROUND -> {}
        default -> function(step, weight, t);
      }
    }

    private void function(Instruction.Compute step, double[] weight, int t) {
      double[] x = values[step.x().register()];
      double[] out = values[step.out()];
      for (int i = 0; i < count; i++) {
        slope[i] = step.op().slope(x[i], out[i]);
      }
      chain(step.x(), weight, slope, t);
    }

    private void angle(Instruction.Compute step, double[] weight, int t) {
      double[] rise = values[step.x().register()];
      double[] run = values[step.y().register()];
      for (int i = 0; i < count; i++) {
        slope[i] = run[i] / (rise[i] * rise[i] + run[i] * run[i]);
      }
      chain(step.x(), weight, slope, t);
      for (int i = 0; i < count; i++) {
        slope[i] = -rise[i] / (rise[i] * rise[i] + run[i] * run[i]);
      }
      chain(step.y(), weight, slope, t);
    }

    private void power(Instruction.Compute step, double[] weight, int t) {
      double a = step.x().scale(t);
      double c = step.y().scale(t);
      double[] x = values[step.x().register()];
      double[] y = values[step.y().register()];
      double[] out = values[step.out()];
      if (!step.x().isKnown()) {
        for (int i = 0; i < count; i++) {
          slope[i] = Power.slopeInBase(x[i], c * y[i], out[i]);
        }
        chain(step.x(), weight, slope, t);
      }
      if (!step.y().isKnown()) {
        for (int i = 0; i < count; i++) {
          slope[i] = Power.slopeInExponent(a * x[i], out[i]);
        }
        chain(step.y(), weight, slope, t);
      }
    }

    /** Hands each lane's weight to the operand that was chosen; a tie goes to the first. */
    private void route(Instruction.Compute step, double[] weight) {
      boolean test = step.op() == Op.IF;
      double[] x = values[step.x().register()];
      double[] out = values[step.out()];
      double[] chosen = weights[(test ? step.y() : step.x()).register()];
      double[] other = weights[(test ? step.z() : step.y()).register()];
      for (int i = 0; i < count; i++) {
        if (test ? x[i] != 0 : x[i] == out[i]) {
          chosen[i] += weight[i];
        } else {
          other[i] += weight[i];
        }
      }
    }

    private double[] expand(Operand x, int t) {
      if (x.isPlain()) {
        return values[x.register()];
      }
      Loops.affine(slope, x.scale(t), values[x.register()], x.offset(t), count);
      return slope;
    }

    private double[] quotient(double factor, double[] numerator, Operand y, int t) {
      Loops.divide(
          slope, factor, numerator, 0, y.scale(t), values[y.register()], y.offset(t), count);
      return slope;
    }

    private void passOn(Operand to, double[] weight, double sign, int t) {
      if (to.isKnown()) {
        return;
      }
      double scale = sign * to.scale(t);
      if (Double.isFinite(scale)) {
        Loops.addScaled(weights[to.register()], scale, weight, count);
      } else {
        Loops.guardedChain(weights[to.register()], weight, scale, values[Operand.ONES], count);
      }
    }

    private void chain(Operand to, double[] weight, double[] slopes, int t) {
      if (to.scale(t) != 0 && guarded) {
        Loops.guardedChain(weights[to.register()], weight, to.scale(t), slopes, count);
      } else if (to.scale(t) != 0) {
        Loops.chain(weights[to.register()], weight, to.scale(t), slopes, count);
      }
    }
  }
}
