package dev.turnpike.model.recursive;

import dev.turnpike.model.Decision;
import dev.turnpike.model.period.OnePeriod;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tries holding the controls at each of some values for ever, on the model's own equations. A fit
 * knows nothing of states beyond its box, so this can show that a better policy lies out there.
 */
final class ConstantPolicies {
  private static final int RANDOM_RUNS = 16;

  /** A gain must be so many standard errors. */
  private static final double SIGNIFICANCE = 6;

  /** A run ends when the discount is this small. */
  private static final double NEGLIGIBLE = 1e-5;

  private static final int MOST_PERIODS = 3000;

  /**
   * A policy that leaves the box.
   *
   * @param cost the mean over the runs
   * @param leaving the first state to leave
   */
  record Tried(double[] controls, double cost, double standardError, int leaving) {
    double surelyBelow() {
      return cost + SIGNIFICANCE * standardError;
    }
  }

  private final RecursiveModel model;
  private final List<double[]> policies;
  private final int runs;
  private final OnePeriod.Lanes present;
  private final OnePeriod.Lanes motion;

  private ConstantPolicies(RecursiveModel model) {
    this.model = model;
    policies = Improvement.scanned(model);
    runs =
        model.shocks.shockNames.isEmpty() && model.shocks.combinations.length == 1
            ? 1
            : RANDOM_RUNS;
    present = model.present.lanes();
    motion = model.motion.lanes();
  }

  /** The best of those that stay feasible and leave the box. */
  static Optional<Tried> bestOutside(RecursiveModel model, long seed) {
    return new ConstantPolicies(model).best(seed);
  }

  private Optional<Tried> best(long seed) {
    List<Run> all = new ArrayList<>();
    for (double[] controls : policies) {
      for (int run = 0; run < runs; run++) {
        all.add(new Run(controls, new Seed(seed).stream("constant policy", run)));
      }
    }
    List<Run> open = all;
    double weight = 1;
    for (int t = 0; t < MOST_PERIODS && weight > NEGLIGIBLE; t++, weight *= model.discount) {
      int size = Math.min(present.size, motion.size);
      for (int first = 0; first < open.size(); first += size) {
        advance(open.subList(first, Math.min(open.size(), first + size)), weight);
      }
      open = open.stream().filter(run -> Double.isFinite(run.cost)).toList();
    }
    return IntStream.range(0, policies.size())
        .mapToObj(k -> summed(all.subList(k * runs, (k + 1) * runs)))
        .flatMap(Optional::stream)
        .min(Comparator.comparingDouble(Tried::surelyBelow));
  }

  private void advance(List<Run> block, double weight) {
    for (int lane = 0; lane < block.size(); lane++) {
      block.get(lane).load(lane);
    }
    double[][] terms = present.values(block.size());
    double[][] next = motion.values(block.size());
    for (int lane = 0; lane < block.size(); lane++) {
      block.get(lane).take(terms, next, lane, weight);
    }
  }

  private Optional<Tried> summed(List<Run> own) {
    double mean = own.stream().mapToDouble(run -> run.cost).sum() / runs;
    double squares = own.stream().mapToDouble(run -> (run.cost - mean) * (run.cost - mean)).sum();
    double tail =
        own.stream().mapToDouble(run -> Math.abs(run.lastCost)).max().orElseThrow()
            / (1 - model.discount);
    // What the runs leave out counts as doubt.
    double error = tail + Math.sqrt(squares / runs / Math.max(1, runs - 1));
    return own.stream()
        .filter(run -> run.leaving >= 0 && Double.isFinite(error))
        .findFirst()
        .map(run -> new Tried(run.controls, mean, error, run.leaving));
  }

  private final class Run {
    final double[] controls;
    private final RandomStream draws;
    private final double[] states = model.firstStates.clone();
    private int combination = model.shocks.first;

    /** NaN once it has broken a constraint, or a state is undefined. */
    double cost;

    double lastCost;
    int leaving = -1;

    Run(double[] controls, RandomStream draws) {
      this.controls = controls;
      this.draws = draws;
    }

    void load(int lane) {
      int leaf = 0;
      for (double[] part :
          new double[][] {controls, states, model.shocks.combinations[combination]}) {
        for (double value : part) {
          present.inputs[leaf][lane] = value;
          motion.inputs[leaf++][lane] = value;
        }
      }
      for (int s = 0; s < model.shocks.shockNames.size(); s++) {
        motion.inputs[leaf++][lane] = model.shocks.draw(s, draws);
      }
    }

    void take(double[][] terms, double[][] next, int lane, double weight) {
      lastCost = weight * terms[0][lane];
      cost += lastCost;
      for (int row = 1; row < terms.length; row++) {
        cost = terms[row][lane] <= Score.TOLERANCE ? cost : Double.NaN;
      }
      for (int i = 0; i < states.length; i++) {
        states[i] = next[i][lane];
        cost = Double.isFinite(states[i]) ? cost : Double.NaN;
        Decision box = model.states.get(i);
        boolean isOutside = states[i] < box.lower()[0] || states[i] > box.upper()[0];
        leaving =
            leaving < 0 && isOutside && Arrays.binarySearch(model.moved, i) >= 0 ? i : leaving;
      }
      combination = model.shocks.next(combination, draws);
    }
  }
}
