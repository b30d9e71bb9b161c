package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.solver.search.RandomStream;

/**
 * The point {@code base + pull * (toward - base) + factor * (plus - minus)}, and its crossovers.
 */
record Mutant(
    double[] base, double pull, double[] toward, double factor, double[] plus, double[] minus) {
  /** Each coordinate comes from the mutant with probability {@code rate}, and one always does. */
  double[] binomial(double[] parent, double rate, Box box, RandomStream random) {
    double[] trial = parent.clone();
    int certain = random.below(trial.length);
    trial[certain] = coordinate(certain, parent, box, random);
    for (int start = 0; start < trial.length; start += Long.SIZE) {
      long chosen =
          random.bitsWithChance(rate) & (-1L >>> Math.max(0, start + Long.SIZE - trial.length));
      for (; chosen != 0; chosen &= chosen - 1) {
        int i = start + Long.numberOfTrailingZeros(chosen);
        trial[i] = coordinate(i, parent, box, random);
      }
    }
    return trial;
  }

  /** A run of coordinates comes from the mutant, and goes on with probability {@code rate}. */
  double[] exponential(double[] parent, double rate, Box box, RandomStream random) {
    double[] trial = parent.clone();
    int i = random.below(trial.length);
    int taken = 0;
    do {
      trial[i] = coordinate(i, parent, box, random);
      i = (i + 1) % trial.length;
    } while (++taken < trial.length && random.uniform() < rate);
    return trial;
  }

  /** A value beyond a bound goes midway from the parent to it; an integer rounds at random. */
  private double coordinate(int i, double[] parent, Box box, RandomStream random) {
    double value = base[i] + pull * (toward[i] - base[i]) + factor * (plus[i] - minus[i]);
    if (value < box.lower()[i]) {
      value = (parent[i] + box.lower()[i]) / 2;
    } else if (value > box.upper()[i]) {
      value = (parent[i] + box.upper()[i]) / 2;
    }
    return box.integer()[i] ? box.clamp(i, Math.floor(value + random.uniform())) : value;
  }

  /** A random index below {@code bound} that is none of the three given. */
  static int another(int bound, int first, int second, int third, RandomStream random) {
    int index = random.below(bound);
    while (index == first || index == second || index == third) {
      index = random.below(bound);
    }
    return index;
  }
}
