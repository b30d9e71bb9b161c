package dev.turnpike.model.kernel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reuses registers whose values are spent, so that a block's work stays in the first cache. */
final class RegisterAllocator {
  private static final int FOREVER = Integer.MAX_VALUE;

  private RegisterAllocator() {}

  static Program compact(Program program) {
    List<Instruction> all =
        Stream.of(program.setup(), program.body(), program.closing()).flatMap(Stream::of).toList();
    int[] lastUse = lastUses(program, all);
    int[] assigned = new int[program.registers()];
    int count = Operand.ONES + 1;
    Deque<Integer> free = new ArrayDeque<>();
    for (int at = 0; at < all.size(); at++) {
      Instruction instruction = all.get(at);
      Stream<Instruction> inner =
          instruction instanceof Instruction.Solve solve
              ? Stream.of(solve.inner())
              : Stream.empty();
      for (int out :
          Stream.concat(Stream.of(instruction), inner).mapToInt(Instruction::out).toArray()) {
        if (out != Operand.ONES) {
          assigned[out] = free.isEmpty() || lastUse[out] == FOREVER ? count++ : free.pop();
        }
      }
      for (Operand read : instruction.reads()) {
        if (lastUse[read.register()] == at) {
          free.push(assigned[read.register()]);
          lastUse[read.register()] = -1;
        }
      }
    }
    return new Program(
        renumbered(program.setup(), assigned),
        renumbered(program.body(), assigned),
        renumbered(program.closing(), assigned),
        program.carried(),
        IntStream.of(program.carries()).map(register -> assigned[register]).toArray(),
        IntStream.of(program.nexts()).map(register -> assigned[register]).toArray(),
        count,
        program.readers(),
        program.periods(),
        program.columns());
  }

  private static int[] lastUses(Program program, List<Instruction> all) {
    int[] lastUse = new int[program.registers()];
    for (int at = 0; at < all.size(); at++) {
      for (Operand read : all.get(at).reads()) {
        lastUse[read.register()] = at;
      }
    }
    // What the body takes from the setup, it takes again in the next period.
    for (Instruction instruction : program.setup()) {
      if (lastUse[instruction.out()] >= program.setup().length) {
        lastUse[instruction.out()] = FOREVER;
      }
    }
    IntStream.concat(IntStream.of(program.carries()), IntStream.of(program.nexts()))
        .forEach(register -> lastUse[register] = FOREVER);
    lastUse[Operand.ONES] = FOREVER;
    return lastUse;
  }

  private static Instruction[] renumbered(Instruction[] section, int[] assigned) {
    return Stream.of(section)
        .map(instruction -> instruction.renumbered(assigned))
        .toArray(Instruction[]::new);
  }
}
