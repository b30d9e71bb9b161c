package dev.turnpike.model.instance;

import dev.turnpike.model.kernel.CompiledProblem;
import dev.turnpike.model.kernel.Lanes;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.RowsOutcome;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.ScoresOutcome;
import dev.turnpike.model.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The expected cost over states of the world. Each state of each point is a lane of the kernel. */
final class WorldsProblem implements Problem {
  /** Lanes that are expanded at a time, which keeps memory flat however large the batch. */
  private static final int LANES = 1024;

  private static final int EVERY_WORLD = -1;

  private final CompiledProblem single;
  private final double[] weights;
  private final int rows;
  private final int events;

  /** For each state, its point with the uncertain parameters filled in. */
  private final double[][] templates;

  /** For each state, where each coordinate of its point is in the joint one; -1 for a parameter. */
  private final int[][] sources;

  private final Space space;

  /** {@code learnt} says which of the single model's coordinates may differ by state. */
  WorldsProblem(
      CompiledProblem single,
      double[] weights,
      double[][] templates,
      BitSet parameters,
      BitSet learnt) {
    this.single = single;
    this.weights = weights;
    this.templates = templates;
    Space one = single.space();
    rows = one.rows();
    events = one.events();
    List<Integer> origins = new ArrayList<>();
    sources = new int[weights.length][one.box().dimension()];
    for (int w = 0; w < weights.length; w++) {
      for (int i = 0; i < one.box().dimension(); i++) {
        boolean fresh = !parameters.get(i) && (w == 0 || learnt.get(i));
        sources[w][i] = fresh ? origins.size() : parameters.get(i) ? -1 : sources[0][i];
        if (fresh) {
          origins.add(i);
        }
      }
    }
    int[] opposites =
        IntStream.range(0, weights.length * rows)
            .map(
                row ->
                    one.opposites()[row % rows] == Space.NO_OPPOSITE
                        ? Space.NO_OPPOSITE
                        : row - row % rows + one.opposites()[row % rows])
            .toArray();
    Box box = one.box().select(origins.stream().mapToInt(Integer::intValue).toArray());
    space =
        new Space(
            box,
            opposites,
            weights.length * events,
            one.periods(),
            true,
            0,
            weights.length * one.work(),
            Coordinates.PLAIN);
  }

  @Override
  public Space space() {
    return space;
  }

  /** The single model's point in a state of the world. */
  double[] pointIn(int world, double[] joint) {
    double[] point = templates[world].clone();
    int[] source = sources[world];
    for (int i = 0; i < point.length; i++) {
      if (source[i] >= 0) {
        point[i] = joint[source[i]];
      }
    }
    return point;
  }

  /** What results call each joint coordinate, given the names of the single model's. */
  List<String> names(List<String> single) {
    String[] names = new String[space.box().dimension()];
    for (int w = weights.length - 1; w >= 0; w--) {
      for (int i = 0; i < single.size(); i++) {
        if (sources[w][i] >= 0) {
          names[sources[w][i]] = single.get(i) + (w > 0 ? " in state " + (w + 1) : "");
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
    for (int w = 0; w < weights.length; w++) {
      for (int i = 0; i < sources[w].length; i++) {
        if (sources[w][i] >= 0) {
          joint[sources[w][i]] = points.get(w)[i];
        }
      }
    }
    return IntStream.range(0, weights.length)
            .allMatch(w -> Arrays.equals(pointIn(w, joint), points.get(w)))
        ? Optional.of(joint)
        : Optional.empty();
  }

  /** A state's own part of the joint Lagrangian, as if it were certain. */
  Multipliers multipliersIn(int world, Multipliers joint) {
    double[] own =
        IntStream.rangeClosed(0, rows)
            .mapToDouble(
                column -> column == 0 ? 1 : joint.weights()[world * rows + column] / weights[world])
            .toArray();
    return new Multipliers(heldIn(world, joint.held()), own);
  }

  private int[] heldIn(int world, int[] held) {
    return Arrays.copyOfRange(held, world * events, (world + 1) * events);
  }

  @Override
  public Evaluator evaluator() {
    Lanes kernel = single.lanes();
    return new Evaluator() {
      @Override
      public double[][] scores(Batch.Scores batch) {
        return expectedScores(kernel, batch);
      }

      @Override
      public double[][] rows(Batch.Rows batch) {
        return expectedRows(kernel, batch);
      }

      @Override
      public double[][] slopes(Batch.Slopes batch) {
        return expectedSlopes(kernel, batch);
      }
    };
  }

  private double[][] expectedScores(Lanes kernel, Batch.Scores batch) {
    double[] costs = new double[batch.size()];
    double[] violations = new double[batch.size()];
    double[][] periods = new double[batch.size()][space.events()];
    forEachLane(
        batch,
        point -> EVERY_WORLD,
        (lanes, points) -> kernel.scores(points),
        (lane, outcome) -> {
          int point = lane.point();
          Score score = outcome.score();
          // A failure's violation counts periods, and does not mix with true violations.
          if (score.failed() == Double.isNaN(costs[point])) {
            violations[point] = Math.max(violations[point], score.violation());
          } else if (score.failed()) {
            violations[point] = score.violation();
          }
          System.arraycopy(outcome.extras(), 0, periods[point], lane.world() * events, events);
          costs[point] += weights[lane.world()] * score.cost();
        });
    return IntStream.range(0, batch.size())
        .mapToObj(k -> new ScoresOutcome(new Score(costs[k], violations[k]), periods[k]).pack())
        .toArray(double[][]::new);
  }

  private double[][] expectedRows(Lanes kernel, Batch.Rows batch) {
    double[] costs = new double[batch.size()];
    double[][] excesses = new double[batch.size()][space.rows()];
    forEachLane(
        batch,
        point -> EVERY_WORLD,
        (lanes, points) -> kernel.rows(points, k -> heldIn(lanes.get(k).world(), batch.held())),
        (lane, outcome) -> {
          System.arraycopy(outcome.rows(), 0, excesses[lane.point()], lane.world() * rows, rows);
          costs[lane.point()] += weights[lane.world()] * outcome.cost();
        });
    return IntStream.range(0, batch.size())
        .mapToObj(k -> new RowsOutcome(costs[k], excesses[k]).pack())
        .toArray(double[][]::new);
  }

  private double[][] expectedSlopes(Lanes kernel, Batch.Slopes batch) {
    double[][] gradients = new double[batch.size()][space.box().dimension()];
    forEachLane(
        batch,
        // One row's gradient concerns one state only.
        point -> batch.columns()[point] > 0 ? (batch.columns()[point] - 1) / rows : EVERY_WORLD,
        (lanes, points) ->
            kernel.slopes(
                points,
                k -> heldIn(lanes.get(k).world(), batch.held()),
                (k, column) -> weight(batch, lanes.get(k), column)),
        (lane, gradient) -> {
          int[] source = sources[lane.world()];
          for (int i = 0; i < gradient.length; i++) {
            if (source[i] >= 0) {
              gradients[lane.point()][source[i]] += gradient[i];
            }
          }
        });
    return gradients;
  }

  /** The weight that a column of the single model has in a lane's share of a joint gradient. */
  private double weight(Batch.Slopes batch, Lane lane, int column) {
    return column == 0
        ? weights[lane.world()] * batch.weight(lane.point(), 0)
        : batch.weight(lane.point(), lane.world() * rows + column);
  }

  private record Lane(int point, int world) {}

  /**
   * Evaluates the single model in the states that concern each point, and hands on the outcomes by
   * point and then by state, which fixes the order of sums.
   *
   * @param worldOf the one state that concerns a point, or {@link #EVERY_WORLD}
   */
  private <O> void forEachLane(
      Batch<O> batch,
      IntUnaryOperator worldOf,
      BiFunction<List<Lane>, double[][], double[][]> kernel,
      BiConsumer<Lane, O> sum) {
    List<Lane> lanes = new ArrayList<>();
    Runnable flush =
        () -> {
          double[][] points =
              lanes.stream()
                  .map(lane -> pointIn(lane.world(), batch.points()[lane.point()]))
                  .toArray(double[][]::new);
          double[][] packed = kernel.apply(lanes, points);
          for (int k = 0; k < packed.length; k++) {
            sum.accept(lanes.get(k), batch.unpack(packed[k]));
          }
          lanes.clear();
        };
    for (int point = 0; point < batch.size(); point++) {
      int only = worldOf.applyAsInt(point);
      int end = only == EVERY_WORLD ? weights.length : only + 1;
      for (int world = only == EVERY_WORLD ? 0 : only; world < end; world++) {
        lanes.add(new Lane(point, world));
        if (lanes.size() == LANES) {
          flush.run();
        }
      }
    }
    flush.run();
  }
}
