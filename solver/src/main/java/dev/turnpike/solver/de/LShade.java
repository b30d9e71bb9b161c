package dev.turnpike.solver.de;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.solver.search.Archive;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * L-SHADE of Tanabe and Fukunaga, with the settings of its version 1.0.1: current-to-pbest/1 with
 * an archive, factors and rates drawn around recent successes, and a population that shrinks.
 */
final class LShade implements Strategy {
  static final int FINAL_SIZE = 4;

  private static final int SLOTS = 5;
  private static final double BEST_SHARE = 0.11;
  private static final double ARCHIVE_RATIO = 1.4;
  private static final double SPREAD = 0.1;

  /** Marks a slot whose successes all had a rate of 0, which it then keeps. */
  private static final double TERMINAL = -1;

  private final Box box;
  private final int firstSize;
  private final double schedule;
  private double[] factors = {0.5, 0.5, 0.5, 0.5, 0.5};
  private double[] rates = {0.5, 0.5, 0.5, 0.5, 0.5};
  private int nextSlot;
  private List<double[]> archive = new ArrayList<>();

  /**
   * The population reaches its final size after {@code schedule} evaluations, which may be never.
   */
  LShade(Box box, int firstSize, double schedule) {
    this.box = box;
    this.firstSize = firstSize;
    this.schedule = schedule;
  }

  @Override
  public void breed(double[][] members, Offspring offspring, RandomStream random) {
    int size = members.length;
    int leaders = (int) Math.max(2, Math.round(BEST_SHARE * size));

    for (int i = 0; i < size; i++) {
      int slot = random.below(SLOTS);
      double rate =
          rates[slot] == TERMINAL
              ? 0
              : Math.max(0, Math.min(1, rates[slot] + SPREAD * random.normal()));
      double factor;
      do {
        factor = Math.min(1, factors[slot] + SPREAD * random.cauchy());
      } while (factor <= 0);
      int plus = Mutant.another(size, i, i, i, random);
      int minus = Mutant.another(size + archive.size(), i, plus, plus, random);
      double[] subtracted = minus < size ? members[minus] : archive.get(minus - size);
      new Mutant(
              members[i], factor, members[random.below(leaders)], factor, members[plus], subtracted)
          .binomial(offspring.trials()[i], members[i], rate, box, random);
      offspring.factors()[i] = factor;
      offspring.rates()[i] = rate;
    }
  }

  @Override
  public int learn(
      List<Success> successes, int size, long evaluations, RandomStream random, SparePoints spare) {
    for (Success success : successes) {
      if (archive.size() < capacity(size)) {
        archive.add(success.parent());
      } else {
        spare.release(archive.set(random.below(archive.size()), success.parent()));
      }
    }
    if (!successes.isEmpty()) {
      double rate = lehmerMean(successes, Success::rate);
      factors[nextSlot] = lehmerMean(successes, Success::factor);
      rates[nextSlot] = rate > 0 ? rate : TERMINAL;
      nextSlot = (nextSlot + 1) % SLOTS;
    }
    int planned =
        (int)
            Math.round(firstSize + (FINAL_SIZE - firstSize) * Math.min(1, evaluations / schedule));
    while (archive.size() > capacity(planned)) {
      archive.remove(archive.size() - 1);
    }
    return planned;
  }

  private static long capacity(int size) {
    return Math.round(ARCHIVE_RATIO * size);
  }

  private static double lehmerMean(List<Success> successes, ToDoubleFunction<Success> value) {
    double largest = 0;
    for (Success success : successes) {
      largest = Math.max(largest, success.gain());
    }
    double squares = 0;
    double sum = 0;
    for (Success success : successes) {
      double x = value.applyAsDouble(success);
      double weight = success.gain() / largest;
      squares += weight * x * x;
      sum += weight * x;
    }
    return sum > 0 ? squares / sum : 0;
  }

  @Override
  public void persist(Archive state) {
    factors = state.keep(factors);
    rates = state.keep(rates);
    nextSlot = state.keep(nextSlot);
    archive = state.keep(archive, new double[0], state::keep);
  }
}
