package dev.turnpike.model.kernel;

import dev.turnpike.model.graph.Binding;
import dev.turnpike.model.graph.Op;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One loop over a block of candidates. Each register holds one number for each of them. */
sealed interface Instruction {
  /** The register written. */
  int out();

  List<Operand> reads();

  Instruction renumbered(int[] registers);

  /** Arithmetic takes any operands, and so does a power if they are known; the rest, plain ones. */
  record Compute(Op op, int out, Operand x, Operand y, Operand z) implements Instruction {
    @Override
    public List<Operand> reads() {
      return List.of(x, y, z);
    }

    @Override
    public Instruction renumbered(int[] to) {
      return new Compute(
          op, to[out], x.in(to[x.register()]), y.in(to[y.register()]), z.in(to[z.register()]));
    }
  }

  /** Writes an operand out in full. */
  record Copy(int out, Operand x) implements Instruction {
    @Override
    public List<Operand> reads() {
      return List.of(x);
    }

    @Override
    public Instruction renumbered(int[] to) {
      return new Copy(to[out], x.in(to[x.register()]));
    }
  }

  /** Reads a decision from the candidates. Loads that may share what they fetch share a reader. */
  record Load(int out, Binding binding, int reader) implements Instruction {
    @Override
    public List<Operand> reads() {
      return List.of();
    }

    @Override
    public Instruction renumbered(int[] to) {
      return new Load(to[out], binding, reader);
    }
  }

  /**
   * Finds a root in each lane, by running its own instructions with one value after another in
   * {@code out}.
   *
   * @param bracket the bounds, then the residual at each
   */
  record Solve(int out, Instruction[] inner, int residual, int slope, int[] bracket)
      implements Instruction {
    @Override
    public List<Operand> reads() {
      Stream<Operand> own =
          IntStream.concat(IntStream.of(residual, slope), IntStream.of(bracket))
              .mapToObj(Operand::of);
      return Stream.concat(own, Stream.of(inner).flatMap(each -> each.reads().stream()))
          .filter(read -> read.register() != out)
          .toList();
    }

    @Override
    public Instruction renumbered(int[] to) {
      Instruction[] moved =
          Stream.of(inner).map(each -> each.renumbered(to)).toArray(Instruction[]::new);
      return new Solve(
          to[out],
          moved,
          to[residual],
          to[slope],
          IntStream.of(bracket).map(register -> to[register]).toArray());
    }
  }

  /** Writes a register to the outcomes, at {@code column} plus the period. */
  record Store(int register, int column) implements Instruction {
    @Override
    public int out() {
      return Operand.ONES;
    }

    @Override
    public List<Operand> reads() {
      return List.of(Operand.of(register));
    }

    @Override
    public Instruction renumbered(int[] to) {
      return new Store(to[register], column);
    }
  }
}
