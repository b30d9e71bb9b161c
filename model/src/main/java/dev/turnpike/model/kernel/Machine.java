package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Op;
import dev.turnpike.model.math.Exponential;
import dev.turnpike.model.math.Logarithm;
import dev.turnpike.model.math.Power;
import dev.turnpike.model.math.RootFinder;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a program forwards over one block of candidates. For one thread at a time. */
final class Machine {
  /** Lanes enough to hide the cost of starting a loop, and few enough to stay in the cache. */
  private static final int MOST_LANES = 256;

  /** A program with no more registers than this has room in the cache for twice the lanes. */
  private static final int FEW_REGISTERS = 64;

  private static final int MOST_NUMBERS = 1 << 23;
  private static final int SHORTEST_PADDED = 32;

  final Program program;

  /** The program's, and then two for the work inside an instruction. */
  final double[][] registers;

  final int lanes;
  private final Transposer[] readers;
  private final RootFinder finder;
  private final Map<Op, Memo> memos = new EnumMap<>(Op.class);

  private double[][] points = {};
  private double[][] outcomes = {};

  private int first;
  private int count;

  /** Whether a product with 0 is 0, even if the other factor is not finite. */
  boolean zeroAbsorbs;

  /** A machine whose owner keeps {@code extraPerLane} further numbers for each lane. */
  Machine(Program program, long extraPerLane) {
    this(program, extraPerLane, Integer.MAX_VALUE);
  }

  Machine(Program program, long extraPerLane, int mostLanes) {
    this.program = program;
    boolean small = extraPerLane == 0 && program.registers() <= FEW_REGISTERS;
    lanes =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(small ? 2 * MOST_LANES : MOST_LANES, mostLanes),
                    MOST_NUMBERS / (program.registers() + 8L * program.readers() + extraPerLane)));
    registers = new double[program.registers() + 2][inWholeLines(lanes)];
    readers =
        Stream.generate(() -> new Transposer(lanes))
            .limit(program.readers())
            .toArray(Transposer[]::new);
    finder = new RootFinder(lanes);

    Arrays.fill(registers[Operand.ONES], 1);
  }

  /**
   * A length at which an array and its header fill whole cache lines. Arrays that are made together
   * then start at the same place in a line, so that a loop which is aligned for one is aligned for
   * all.
   */
  private static int inWholeLines(int length) {
    return length < SHORTEST_PADDED ? length : (length + 9) / 8 * 8 - 2;
  }

  /** The size of the fewest equal blocks that cover so many candidates. */
  int blockSize(int candidates) {
    int blocks = Math.max(1, (candidates + lanes - 1) / lanes);
    return (candidates + blocks - 1) / blocks;
  }

  /** Evaluates all the points, and returns a row of outputs for each. */
  double[][] evaluate(double[][] points) {
    // The JIT compiles the allocation of a row, but leaves that of a matrix to a slow call.
    double[][] rows = new double[points.length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[program.columns()];
    }
    int size = blockSize(points.length);
    for (int from = 0; from < points.length; from += size) {
      start(points, rows, from, Math.min(size, points.length - from));
      for (int t = 0; t < program.periods(); t++) {
        run(program.body(), t);
        endPeriod();
      }
      run(program.closing(), 0);
    }
    return rows;
  }

  /** Takes up a block of points and runs the setup. With no outcome rows, nothing is stored. */
  void start(double[][] points, double[][] outcomes, int first, int count) {
    this.points = points;

    this.outcomes = outcomes;
    this.first = first;
    this.count = count;
    forgetPoints();
    run(program.setup(), 0);
  }

  /** Call this after changing the points of the block. */
  void forgetPoints() {
    for (Transposer reader : readers) {
      reader.reset();
    }
  }

  void endPeriod() {
    handOver(registers, program.carries(), program.nexts());
  }

  /** Exchanges pairs of registers, which is cheaper than copying one to the other. */
  static void handOver(double[][] registers, int[] carries, int[] nexts) {
    for (int i = 0; i < carries.length; i++) {
      double[] spent = registers[carries[i]];
      registers[carries[i]] = registers[nexts[i]];
      registers[nexts[i]] = spent;
    }
  }

  void run(Instruction[] section, int t) {
    for (Instruction instruction : section) {
      run(instruction, t);
    }
  }

  /** Sets the lanes that instructions run over, for an owner that loads and stores by itself. */
  void useLanes(int count) {
    this.count = count;
  }

  void run(Instruction instruction, int t) {
    if (instruction instanceof Instruction.Compute compute) {
      compute(compute, t);
    } else if (instruction instanceof Instruction.Copy copy) {
      Operand x = copy.x();
      Loops.affine(registers[copy.out()], x.scale(t), registers[x.register()], x.offset(t), count);
    } else if (instruction instanceof Instruction.Load load) {
      load(load, t);
    } else if (instruction instanceof Instruction.Solve solve) {
      solve(solve, t);
    } else if (instruction instanceof Instruction.Store store && outcomes.length > 0) {
      Loops.scatter(outcomes, first, store.column() + t, registers[store.register()], count);
    }
  }

  private void solve(Instruction.Solve solve, int t) {
    double[] x = registers[solve.out()];
    int[] bracket = solve.bracket();
    boolean done = true;
    for (int i = 0; i < count; i++) {
      x[i] =
          finder.start(
              i,
              registers[bracket[0]][i],
              registers[bracket[1]][i],
              registers[bracket[2]][i],
              registers[bracket[3]][i]);
      done &= finder.isDone(i);
    }
    for (int steps = 0; steps < RootFinder.MOST_STEPS && !done; steps++) {
      run(solve.inner(), t);
      double[] residuals = registers[solve.residual()];
      double[] slopes = registers[solve.slope()];
      done = true;
      for (int i = 0; i < count; i++) {
        if (!finder.isDone(i)) {
          x[i] = finder.step(i, x[i], residuals[i], slopes[i]);
          done &= finder.isDone(i);
        }
      }
    }
  }

  private void load(Instruction.Load load, int t) {
    int slot = load.binding().slot(t);
    if (slot == Binding.FIXED) {
      Arrays.fill(registers[load.out()], 0, count, load.binding().value(points[first], t));
    } else {
      readers[load.reader()].read(registers[load.out()], points, first, slot, count);
    }
  }

  private void compute(Instruction.Compute step, int t) {
    double[] out = registers[step.out()];
    double[] x = registers[step.x().register()];
    double[] y = registers[step.y().register()];
    double[] scratch = registers[program.registers()];
    double a = step.x().scale(t);
    double b = step.x().offset(t);
    double c = step.y().scale(t);
    double d = step.y().offset(t);
    switch (step.op()) {
      case ADD -> Loops.add(out, a, x, b, c, y, d, count);
      case SUBTRACT -> Loops.subtract(out, a, x, b, c, y, d, count);
      case MULTIPLY -> {
        Loops.multiply(out, a, x, b, c, y, d, count);
        if (zeroAbsorbs) {
          Loops.absorb(out, a, x, b, c, y, d, count);
        }
      }
      case DIVIDE -> Loops.divide(out, a, x, b, c, y, d, count);
      case POWER -> power(step, out, a, x, c, y);
      case EXP -> Exponential.NATURAL.of(1, x, out, scratch, count);
      case EXP2 -> Exponential.BINARY.of(1, x, out, scratch, count);
      case LN -> Logarithm.NATURAL.of(x, out, scratch, count);
      case LOG2 -> Logarithm.BINARY.of(x, out, scratch, count);
      case SIN, COS -> memos.computeIfAbsent(step.op(), Memo::new).apply(out, x, count);
      case SQRT -> Loops.sqrt(out, x, count);
      case ABS -> Loops.abs(out, x, count);
      case MIN -> Loops.min(out, x, y, count);
      case MAX -> Loops.max(out, x, y, count);
      case LESS -> Loops.less(out, x, y, count);
      case AT_MOST -> Loops.atMost(out, x, y, count);
      case EQUAL -> Loops.equal(out, x, y, count);
      case IF -> Loops.choose(out, x, y, registers[step.z().register()], count);
      default -> Loops.apply(step.op(), out, x, y, count);
    }
  }

  /** {@code (a x)^(c y)}, where a known base or exponent is its scale times the ones. */
  private void power(
      Instruction.Compute step, double[] out, double a, double[] x, double c, double[] y) {
    double[] scratch = registers[program.registers()];
    double[] exponents = registers[program.registers() + 1];
    if (step.x().isKnown()) {
      Exponential.NATURAL.of(Logarithm.NATURAL.of(a), y, out, scratch, count);
    } else {
      Logarithm.NATURAL.of(x, exponents, scratch, count);
      if (!step.y().isKnown()) {
        Loops.multiply(exponents, 1, exponents, -0.0, 1, y, -0.0, count);
      }
      Exponential.NATURAL.of(c, exponents, out, scratch, count);
    }
    if (!step.y().isKnown() || Power.isWhole(c)) {
      for (int i = 0; i < count; i++) {
        if (Power.isWhole(c * y[i])) {
          out[i] = Power.of(a * x[i], c * y[i]);
        }
      }
    }
  }
}
