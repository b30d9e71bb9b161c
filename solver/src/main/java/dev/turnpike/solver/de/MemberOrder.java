package dev.turnpike.solver.de;

import dev.turnpike.solver.search.Candidate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The order of a population: best first, and equals as they came. */
final class MemberOrder {
  private MemberOrder() {}

  /** Violations up to {@code slack} count as none. */
  static List<Candidate> sorted(List<Candidate> members, double slack) {
    List<Candidate> sorted = roughlyByCost(members);
    sorted.sort((a, b) -> a.score().compare(b.score(), slack));
    return sorted;
  }

  /**
   * A counting sort into bins of cost. It has no branch to mispredict, and leaves the exact sort
   * little to do.
   */
  private static List<Candidate> roughlyByCost(List<Candidate> members) {
    int bins = 2 * members.size();
    int[] binOf = binned(members, bins);
    int[] next = new int[bins + 1];
    for (int bin : binOf) {
      next[bin + 1]++;
    }
    for (int bin = 1; bin < bins; bin++) {
      next[bin] += next[bin - 1];
    }
    Candidate[] placed = new Candidate[binOf.length];
    for (int i = 0; i < binOf.length; i++) {
      placed[next[binOf[i]]++] = members.get(i);
    }
    return new ArrayList<>(Arrays.asList(placed));
  }

  /** Equal costs share a bin, and so do all that are not numbers. */
  private static int[] binned(List<Candidate> members, int bins) {
    double[] costs = new double[members.size()];
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < costs.length; i++) {
      costs[i] = members.get(i).score().cost();
      if (costs[i] < lowest) {
        lowest = costs[i];
      }
      if (costs[i] > highest) {
        highest = costs[i];
      }
    }
    double perCost = bins / (highest - lowest);
    int[] binOf = new int[costs.length];
    for (int i = 0; i < costs.length; i++) {
      binOf[i] = Math.min(bins - 1, (int) ((costs[i] - lowest) * perCost));
    }
    return binOf;
  }
}
