package dev.turnpike.solver.integer;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Branch;
import dev.turnpike.solver.search.Archive;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A node of the tree: a part of the box, which is kept as the cuts that lead to it.
 *
 * @param number its place in the order of creation
 * @param bound the cost of its parent's relaxation
 * @param integers for each cut, the integer's place among the integers
 * @param moves for each cut, below 0 if it is an upper limit and above 0 if a lower one. Its size
 *     is how far the parent's relaxation was from that limit.
 */
record Region(long number, double bound, int[] integers, double[] limits, double[] moves) {
  static final Region WHOLE =
      new Region(0, Double.NEGATIVE_INFINITY, new int[0], new double[0], new double[0]);

  /** The lowest bound first, and then the newest. */
  static final Comparator<Region> BEST_FIRST =
      Comparator.comparingDouble(Region::bound).thenComparingLong(region -> -region.number);

  Region cut(long newNumber, double newBound, int integer, double limit, double move) {
    int depth = integers.length;
    Region child =
        new Region(
            newNumber,
            newBound,
            Arrays.copyOf(integers, depth + 1),
            Arrays.copyOf(limits, depth + 1),
            Arrays.copyOf(moves, depth + 1));
    child.integers[depth] = integer;
    child.limits[depth] = limit;
    child.moves[depth] = move;
    return child;
  }

  Branch relaxation(Box box) {
    double[] lower = IntStream.of(box.integers()).mapToDouble(i -> box.lower()[i]).toArray();
    double[] upper = IntStream.of(box.integers()).mapToDouble(i -> box.upper()[i]).toArray();
    for (int cut = 0; cut < integers.length; cut++) {
      (moves[cut] < 0 ? upper : lower)[integers[cut]] = limits[cut];
    }
    return Branch.ONLY.relaxed(lower, upper);
  }

  Region keep(Archive archive) {
    return new Region(
        archive.keep(number),
        archive.keep(bound),
        archive.keep(integers),
        archive.keep(limits),
        archive.keep(moves));
  }
}
