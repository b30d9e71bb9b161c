package dev.turnpike.solver.de;

import dev.turnpike.model.random.RandomStream;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Persistent;
import java.util.List;

/** One variant of differential evolution: how trials are bred, and what is learnt from them. */
interface Strategy extends Persistent {
  /** A trial for each member, with the scale factor and crossover rate that made it. */
  record Offspring(double[][] trials, double[] factors, double[] rates) {
    Offspring(double[][] trials) {
      this(trials, new double[trials.length], new double[trials.length]);
    }
  }

  /** A trial that was strictly better than its parent, by a gain above 0. */
  record Success(double[] parent, double factor, double rate, double gain) {}

  /**
   * Writes a trial for each member into {@code offspring}. The members are given best first. It
   * changes no state.
   */
  void breed(double[][] members, Offspring offspring, RandomStream random);

  /** Whether a trial that is only as good as its parent replaces it. */
  default boolean acceptsTies() {
    return true;
  }

  /**
   * Learns from a generation, and returns the size that the population should now have. It releases
   * each parent that it does not keep, or keeps no longer.
   */
  default int learn(
      List<Success> successes, int size, long evaluations, RandomStream random, SparePoints spare) {
    successes.forEach(success -> spare.release(success.parent()));
    return size;
  }

  @Override
  default void persist(Archive archive) {}
}
