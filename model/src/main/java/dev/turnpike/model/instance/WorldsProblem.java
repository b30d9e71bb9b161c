package dev.turnpike.model.instance;

import dev.turnpike.model.analysis.Convexity;
import dev.turnpike.model.analysis.Kinks;
import dev.turnpike.model.compile.Formulation;
import dev.turnpike.model.kernel.Lanes;
import dev.turnpike.model.kernel.Lazy;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.staged.Descents;
import dev.turnpike.model.staged.Scenarios;
import dev.turnpike.model.staged.StagedProblem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The expected cost over states of the world. Each state of each point is a lane of the kernel. */
final class WorldsProblem implements Problem {
  /** Lanes that are expanded at a time, which keeps memory flat however large the batch. */
  private static final int LANES = 1024;

  private final CompiledProblem single;
  private final Scenarios scenarios;
  private final Space space;
  private final Lazy<Boolean> convex;
  private final Lazy<StagedProblem> staged;

  WorldsProblem(Formulation model, CompiledProblem single, Scenarios scenarios) {
    this.single = single;
    this.scenarios = scenarios;
    BitSet parameters = scenarios.parameters();
    Kinks kinks = Kinks.of(model, parameters);
    convex =
        new Lazy<>(
            model.graph(),
            () -> kinks.switches().isEmpty() && Convexity.isProved(model, parameters));
    Space one = single.space();
    int worlds = scenarios.count();
    space =
        new Space(
            scenarios.box(),
            worlds * one.rows(),
            one.hasEqualities(),
            worlds * one.states(),
            worlds * one.events(),
            worlds * kinks.switchCount(one.periods()),
            0,
            one.periods(),
            true,
            0,
            worlds * one.work(),
            one.inCost(),
            Coordinates.PLAIN);
    staged = new Lazy<>(() -> new StagedProblem(model, kinks, scenarios, new int[0]));
  }

  /** The same for other values of the parameters, without compiling again. */
  WorldsProblem(WorldsProblem like, Scenarios scenarios) {
    this.scenarios = scenarios;
    single = like.single;
    space = like.space;
    convex = like.convex;
    staged = new Lazy<>(() -> new StagedProblem(like.staged.get(), scenarios));
  }

  @Override
  public Space space() {
    return space;
  }

  @Override
  public boolean isConvex() {
    return convex.get();
  }

  @Override
  public double stationarity(double[] point) {
    int[] events = evaluator().outcomes(Batch.Scores.of(point)).get(0).eventPeriods(space);
    return staged.get().sensitivity(point, events, coordinate -> false).stationarity();
  }

  Scenarios scenarios() {
    return scenarios;
  }

  /** What results call each joint coordinate, given the names of the single model's. */
  List<String> names(List<String> single) {
    String[] names = new String[space.box().dimension()];
    for (int w = scenarios.count() - 1; w >= 0; w--) {
      for (int i = 0; i < single.size(); i++) {
        if (scenarios.sources()[w][i] >= 0) {
          names[scenarios.sources()[w][i]] = single.get(i) + (w > 0 ? " in state " + (w + 1) : "");
        }
      }
    }
    return List.of(names);
  }

  /**
   * The joint point of these points, one for each state; empty if they differ where they may not.
   */
  Optional<double[]> join(List<double[]> points) {
    double[] joint = new double[space.box().dimension()];
    for (int w = 0; w < scenarios.count(); w++) {
      for (int i = 0; i < scenarios.sources()[w].length; i++) {
        if (scenarios.sources()[w][i] >= 0) {
          joint[scenarios.sources()[w][i]] = points.get(w)[i];
        }
      }
    }
    return IntStream.range(0, scenarios.count())
            .allMatch(w -> Arrays.equals(scenarios.pointIn(w, joint), points.get(w)))
        ? Optional.of(joint)
        : Optional.empty();
  }

  @Override
  public Evaluator evaluator() {
    return evaluator(lanes());
  }

  Lanes lanes() {
    return single.lanes();
  }

  /** One that shares the kernel's working memory with others of the same thread. */
  Evaluator evaluator(Lanes kernel) {
    Lazy<Descents> descents = new Lazy<>(() -> staged.get().descents());
    return new Evaluator() {
      @Override
      public double[][] scores(Batch.Scores batch) {
        return expectedScores(kernel, batch.points());
      }

      @Override
      public double[][] switches(Batch.Switches batch) {
        return staged.get().switches(batch.points());
      }

      @Override
      public double[][] newton(Batch.Newton batch) {
        return descents.get().answer(batch);
      }
    };
  }

  /** Lanes go by point and then by state, which fixes the order of the sums. */
  private double[][] expectedScores(Lanes kernel, double[][] points) {
    int worlds = scenarios.count();
    int events = single.space().events();
    double[] costs = new double[points.length];
    double[] violations = new double[points.length];
    double[][] periods = new double[points.length][space.events()];
    long lanes = (long) points.length * worlds;
    for (long first = 0; first < lanes; first += LANES) {
      double[][] outcomes =
          kernel.scores(
              LongStream.range(first, Math.min(lanes, first + LANES))
                  .mapToObj(
                      lane ->
                          scenarios.pointIn((int) (lane % worlds), points[(int) (lane / worlds)]))
                  .toArray(double[][]::new));
      for (int k = 0; k < outcomes.length; k++) {
        int point = (int) ((first + k) / worlds);
        int world = (int) ((first + k) % worlds);
        ScoresOutcome outcome = ScoresOutcome.unpack(outcomes[k]);
        Score score = outcome.score();
        // A failure's violation counts periods, and does not mix with true violations.
        if (score.failed() == Double.isNaN(costs[point])) {
          violations[point] = Math.max(violations[point], score.violation());
        } else if (score.failed()) {
          violations[point] = score.violation();
        }
        System.arraycopy(outcome.extras(), 0, periods[point], world * events, events);
        costs[point] += scenarios.probabilities()[world] * score.cost();
      }
    }
    return IntStream.range(0, points.length)
        .mapToObj(k -> new ScoresOutcome(new Score(costs[k], violations[k]), periods[k]).pack())
        .toArray(double[][]::new);
  }
}
