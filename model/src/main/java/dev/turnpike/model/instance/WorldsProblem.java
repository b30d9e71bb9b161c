package dev.turnpike.model.instance;

import dev.turnpike.model.kernel.CompiledProblem;
import dev.turnpike.model.kernel.Lanes;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Coordinates;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The expected cost over states of the world. Each state of each point is a lane of the kernel. */
final class WorldsProblem implements Problem {
  /** Lanes that are expanded at a time, which keeps memory flat however large the batch. */
  private static final int LANES = 1024;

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
    return batch -> {
      double[][] outcomes = new double[batch.size()][batch.width(space)];
      List<Lane> lanes = new ArrayList<>();
      for (int point = 0; point < batch.size(); point++) {
        // One row's gradient concerns one state only.
        int row = batch instanceof Batch.Slopes slopes ? slopes.columns()[point] - 1 : -1;
        for (int world = row < 0 ? 0 : row / rows;
            world < (row < 0 ? weights.length : row / rows + 1);
            world++) {
          lanes.add(new Lane(point, world));
          if (lanes.size() == LANES) {
            flush(kernel, batch, lanes, outcomes);
          }
        }
      }
      flush(kernel, batch, lanes, outcomes);
      return outcomes;
    };
  }

  private record Lane(int point, int world) {}

  private void flush(Lanes kernel, Batch batch, List<Lane> lanes, double[][] outcomes) {
    double[][] points =
        lanes.stream()
            .map(lane -> pointIn(lane.world(), batch.points()[lane.point()]))
            .toArray(double[][]::new);
    double[][] results = ask(kernel, batch, lanes, points);
    for (int k = 0; k < results.length; k++) {
      add(batch, lanes.get(k).world(), results[k], outcomes[lanes.get(k).point()]);
    }
    lanes.clear();
  }

  private double[][] ask(Lanes kernel, Batch batch, List<Lane> lanes, double[][] points) {
    if (batch instanceof Batch.Rows question) {
      return kernel.rows(points, k -> heldIn(lanes.get(k).world(), question.held()));
    }
    if (batch instanceof Batch.Slopes question) {
      return kernel.slopes(
          points,
          k -> heldIn(lanes.get(k).world(), question.held()),
          (k, column) -> {
            Lane lane = lanes.get(k);
            return column == 0
                ? weights[lane.world()] * question.weight(lane.point(), 0)
                : question.weight(lane.point(), lane.world() * rows + column);
          });
    }
    return kernel.scores(points);
  }

  private void add(Batch batch, int world, double[] result, double[] outcome) {
    if (batch instanceof Batch.Slopes) {
      for (int i = 0; i < result.length; i++) {
        if (sources[world][i] >= 0) {
          outcome[sources[world][i]] += result[i];
        }
      }
      return;
    }
    if (batch instanceof Batch.Rows) {
      System.arraycopy(result, 1, outcome, 1 + world * rows, rows);
    } else {
      // A failure's second number counts periods, and does not mix with violations.
      boolean failed = Double.isNaN(result[0]);
      outcome[1] =
          failed == Double.isNaN(outcome[0])
              ? Math.max(outcome[1], result[1])
              : failed ? result[1] : outcome[1];
      System.arraycopy(result, 2, outcome, 2 + world * events, events);
    }
    outcome[0] += weights[world] * result[0];
  }
}
