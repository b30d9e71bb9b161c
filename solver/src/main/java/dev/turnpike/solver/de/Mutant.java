package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;

/**
 * The point {@code base + pull * (toward - base) + factor * (plus - minus)}, and its crossovers
 * with a parent, which fill a {@code trial}.
 */
record Mutant(
    double[] base, double pull, double[] toward, double factor, double[] plus, double[] minus) {
  /** Each coordinate comes from the mutant with probability {@code rate}, and one always does. */
  void binomial(double[] trial, double[] parent, double rate, Box box, RandomStream random) {
    // Start from whichever gives the most coordinates, and put in those of the other.
    boolean mostlyMutant = rate > 0.5;
    if (mostlyMutant) {
      fill(trial);
    } else {
      System.arraycopy(parent, 0, trial, 0, trial.length);
    }
    int certain = random.below(trial.length);
    for (int start = 0; start < trial.length; start += Long.SIZE) {
      long chosen =
          random.bitsWithChance(mostlyMutant ? 1 - rate : rate)
              & (-1L >>> Math.max(0, start + Long.SIZE - trial.length));
      for (; chosen != 0; chosen &= chosen - 1) {
        int i = start + Long.numberOfTrailingZeros(chosen);
        trial[i] = mostlyMutant ? parent[i] : at(i);
      }
    }

    trial[certain] = at(certain);
    repair(trial, parent, box, random);
  }

  /** A run of coordinates comes from the mutant, and goes on with probability {@code rate}. */
  void exponential(double[] trial, double[] parent, double rate, Box box, RandomStream random) {
    System.arraycopy(parent, 0, trial, 0, trial.length);
    int i = random.below(trial.length);
    int taken = 0;
    do {
      trial[i] = at(i);
      i = (i + 1) % trial.length;
    } while (++taken < trial.length && random.uniform() < rate);
    repair(trial, parent, box, random);
  }

  private double at(int i) {
    return base[i] - pull * (base[i] - toward[i]) - factor * (minus[i] - plus[i]);
  }

  private void fill(double[] trial) {
    for (int i = 0; i < trial.length; i++) {
      trial[i] = at(i);
    }
  }

  /** A value beyond a bound goes midway from the parent to it; an integer rounds at random. */
  private static void repair(double[] trial, double[] parent, Box box, RandomStream random) {
    double[] lower = box.lower();
    double[] upper = box.upper();
    for (int i = 0; i < trial.length; i++) {
      if (trial[i] < lower[i]) {
        trial[i] = (parent[i] + lower[i]) / 2;
      } else if (trial[i] > upper[i]) {
        trial[i] = (parent[i] + upper[i]) / 2;
      }
    }
    for (int i : box.integers()) {
      trial[i] = box.clamp(i, Math.floor(trial[i] + random.uniform()));
    }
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
