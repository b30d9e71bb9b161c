package dev.turnpike.solver.ga;

import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** How many copies each member should have, and which then get them. */
final class Selection implements Persistent {
  /**
   * Genesis takes this share of the worst value itself, which makes selection depend on the offset.
   */
  private static final double MARGIN_OF_SPREAD = 1e-4;

  private final GaSettings settings;

  /** The worst feasible cost of each generation in the window, and last of the present one. */
  private double[] worstCosts = {};

  Selection(GaSettings settings) {
    this.settings = settings;
  }

  /** Moves the window on to a new generation. */
  void observe(List<Score> scores) {
    double worst =
        scores.stream()
            .filter(Score::feasible)
            .mapToDouble(Score::cost)
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
    DoubleStream all = DoubleStream.concat(DoubleStream.of(worstCosts), DoubleStream.of(worst));
    worstCosts =
        settings.window() == 0
            ? all.max().stream().toArray()
            : all.skip(Math.max(0, worstCosts.length + 1 - settings.window())).toArray();
  }

  /** For scores given best first. The copies add up to the number of members. */
  double[] expectedCopies(List<Score> scores) {
    int size = scores.size();
    double[] copies = new double[size];
    double least = settings.rankMinimum();
    if (settings.ranked() || !scores.get(0).feasible()) {
      // Costs mean nothing until some member is feasible, so till then only the order counts.
      double minimum = settings.ranked() ? least : 0;
      Arrays.setAll(copies, i -> minimum + (size - 1 - i) * (2 - 2 * minimum) / (size - 1));
      return copies;
    }
    double worst = DoubleStream.of(worstCosts).max().orElseThrow();
    double baseline = worst + MARGIN_OF_SPREAD * (worst - scores.get(0).cost());
    Arrays.setAll(
        copies,
        i ->
            !scores.get(i).feasible() ? 0 : baseline > worst ? baseline - scores.get(i).cost() : 1);
    double total = DoubleStream.of(copies).sum();
    Arrays.setAll(copies, i -> copies[i] / total * size);
    return copies;
  }

  /**
   * Stochastic universal sampling: evenly spaced pointers with one random offset, then a shuffle.
   */
  static int[] sample(double[] copies, RandomStream random) {
    int[] chosen = new int[copies.length];
    double pointer = random.uniform();
    int member = 0;
    double reached = copies[0];
    for (int place = 0; place < chosen.length; place++) {
      while (reached <= pointer + place && member + 1 < copies.length) {
        reached += copies[++member];
      }
      chosen[place] = member;
    }
    return random.shuffled(chosen);
  }

  @Override
  public void persist(Archive archive) {
    worstCosts = archive.keep(worstCosts);
  }
}
