package dev.turnpike.model.recursive;

import dev.turnpike.model.Decision;
import dev.turnpike.model.findings.Bands;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs of a recursive model under its rule, from the first state. Each has its own draws, so more
 * runs leave the earlier ones as they are.
 */
final class Simulations {
  /** A state this near a side, as a share of its box, is on it. */
  private static final double SIDE = 1e-7;

  /** A penalty on leaving the box holds a state back before it gets there. */
  private static final double NEAR_WALL = 0.02;

  /** For each of {@link RecursiveModel#paths}, its mean and its quantiles in each period. */
  final double[][] means;

  final double[][][] quantiles;

  /**
   * For each state, the share of all runs and periods in which it was outside its box; and last, in
   * which any was.
   */
  final double[] outside;

  /** Whether any state came to be undefined. */
  boolean brokeDown;

  private final RecursiveModel model;
  private final Rule rule;
  private final RandomStream[] draws;
  private final double[][] states;
  private final int[] combinations;
  private final Rule.Action[] actions;

  Simulations(RecursiveModel model, OnePeriod paths, Rule rule, long seed, int runs, int length) {
    this.model = model;
    this.rule = rule;
    draws =
        IntStream.range(0, runs)
            .mapToObj(run -> new Seed(seed).stream("simulation", run))
            .toArray(RandomStream[]::new);
    states = Stream.generate(model.firstStates::clone).limit(runs).toArray(double[][]::new);
    combinations = IntStream.generate(() -> model.shocks.first).limit(runs).toArray();
    actions = new Rule.Action[runs];
    means = new double[model.paths().size()][length];
    quantiles = new double[means.length][Bands.SHARES.size()][length];
    outside = new double[model.states.size() + 1];
    OnePeriod.Lanes shown = paths.lanes();
    OnePeriod.Lanes motion = model.motion.lanes();
    Arrays.fill(actions, new Rule.Action(rule.first().point, true));
    for (int t = 0; t < length; t++) {
      if (t > 0) {
        choose();
      }
      double[][] shocks =
          Stream.of(draws)
              .map(
                  random ->
                      IntStream.range(0, model.shocks.shockNames.size())
                          .mapToDouble(s -> model.shocks.draw(s, random))
                          .toArray())
              .toArray(double[][]::new);
      shown.period = t;
      record(evaluate(shown, shocks), t);
      advance(evaluate(motion, shocks), 1.0 / runs / length);
    }
  }

  private void choose() {
    for (int combination : IntStream.of(combinations).distinct().toArray()) {
      int[] runs =
          IntStream.range(0, states.length)
              .filter(run -> combinations[run] == combination)
              .toArray();
      List<Rule.Action> chosen =
          rule.at(IntStream.of(runs).mapToObj(run -> states[run]).toList(), combination);
      IntStream.range(0, runs.length).forEach(k -> actions[runs[k]] = chosen.get(k));
    }
  }

  /** By term, and then by run. */
  private double[][] evaluate(OnePeriod.Lanes lanes, double[][] shocks) {
    double[][] terms = new double[lanes.weights.length][states.length];
    for (int first = 0; first < states.length; first += lanes.size) {
      int count = Math.min(lanes.size, states.length - first);
      for (int lane = 0, run = first; lane < count; lane++, run++) {
        int leaf = 0;
        for (double[] part :
            new double[][] {
              actions[run].point(), model.shocks.combinations[combinations[run]], shocks[run]
            }) {
          for (double value : part) {
            lanes.inputs[leaf++][lane] = value;
          }
        }
      }
      double[][] values = lanes.values(count);
      for (int term = 0; term < terms.length; term++) {
        System.arraycopy(values[term], 0, terms[term], first, count);
      }
    }
    return terms;
  }

  private void record(double[][] paths, int t) {
    for (int path = 0; path < paths.length; path++) {
      double[] values = paths[path];
      Arrays.sort(values);
      double sum = 0;
      for (double value : values) {
        sum += value - values[0];
      }
      means[path][t] = values[0] + sum / values.length;
      for (int q = 0; q < Bands.SHARES.size(); q++) {
        quantiles[path][q][t] =
            values[(int) Math.ceil((Bands.SHARES.get(q) - Bands.ROUNDING) * values.length) - 1];
      }
    }
  }

  private void advance(double[][] next, double weight) {
    for (int run = 0; run < states.length; run++) {
      boolean any = false;
      for (int i = 0; i < next.length; i++) {
        states[run][i] = next[i][run];
        boolean out = isOutside(i, next[i][run], actions[run].binds());
        outside[i] += out ? weight : 0;
        any |= out;
        brokeDown |= !Double.isFinite(next[i][run]);
      }
      outside[next.length] += any ? weight : 0;
      combinations[run] = model.shocks.next(combinations[run], draws[run]);
    }
  }

  /**
   * One that the controls put on a side, with nothing in the model to stop it there, would have
   * left.
   */
  private boolean isOutside(int state, double value, boolean binds) {
    Decision box = model.states.get(state);
    double depth =
        Math.min(value - box.lower()[0], box.upper()[0] - value)
            / (box.upper()[0] - box.lower()[0]);
    boolean stopped = rule.isClamped() && !binds && Arrays.binarySearch(model.moved, state) >= 0;
    boolean repelled = rule.isWalled() && Arrays.binarySearch(model.moved, state) >= 0;
    return !(depth >= (repelled ? NEAR_WALL : stopped ? SIDE : -SIDE));
  }
}
