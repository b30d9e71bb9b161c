package dev.turnpike.model.feedback;

import dev.turnpike.model.InputException;
import dev.turnpike.model.continuous.ControlSystem;
import dev.turnpike.model.continuous.FeedbackOptions;
import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Capability;
import dev.turnpike.model.problem.Evaluator;
import dev.turnpike.model.problem.Problem;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.text.Numbers;
import dev.turnpike.model.text.Option;
import dev.turnpike.model.text.Options;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model's grid, at level 0, and one with twice the spacing, at level 1. It answers {@link
 * Batch.Slabs} alone.
 */
public final class FeedbackProblem implements Problem {
  private static final int[] USUAL_NODES = {401, 161, 41, 21};
  private static final int[] USUAL_CONTROLS = {101, 33, 17, 11};
  private static final int MOST_CONTROLS = 100_000;

  /** Beyond this, a slab and all that it can reach may not fit in one message. */
  private static final double MOST_NODES = 6e6;

  /** Values and policy are held in several copies, and written out as text. */
  private static final int BYTES_PER_NODE = 200;

  /** The share of the heap that the tables of a grid may take. */
  private static final double HEAP_SHARE = 0.8;

  private final List<Scheme> levels;

  FeedbackProblem(ControlSystem system, Options options) {
    int d = system.states().size();
    int m = system.controls().size();
    int[] nodes = counts(options, FeedbackOptions.NODES, d, 2, USUAL_NODES[d - 1]);
    int[] choices =
        counts(
            options,
            FeedbackOptions.CONTROLS,
            m,
            2,
            m <= 1
                ? USUAL_CONTROLS[d - 1]
                : Math.max(3, (int) StrictMath.pow(5 * USUAL_CONTROLS[d - 1], 1.0 / m) | 1));
    Arrays.setAll(
        choices,
        j ->
            system.controls().get(j).lower()[0] == system.controls().get(j).upper()[0]
                ? 1
                : choices[j]);
    requireRoom(nodes, product(choices));
    Lattice list = new Lattice(system.controls(), choices);
    double[][] controls =
        IntStream.range(0, list.size).mapToObj(list::point).toArray(double[][]::new);
    Lattice fine = new Lattice(system.states(), nodes);
    double ratio =
        options.has(FeedbackOptions.STEP_RATIO)
            ? options.number(FeedbackOptions.STEP_RATIO, 1e-9, 1e9, 0)
            : usualRatio(system, fine, controls);
    double given =
        options.number(
            FeedbackOptions.BOUNDARY, system.minimizesTime() ? 0 : -1e100, 1e100, Double.NaN);
    double boundary =
        system.minimizesTime() ? -StrictMath.expm1(-given) : system.maximizes() ? 0 - given : given;
    levels =
        Stream.of(
                fine,
                new Lattice(
                    system.states(),
                    IntStream.of(nodes).map(count -> Math.max(2, (count + 1) / 2)).toArray()))
            .map(lattice -> new Scheme(system, lattice, controls, ratio, boundary))
            .toList();
  }

  private static int[] counts(Options options, Option option, int size, int least, int usual) {
    String[] given =
        options
            .given()
            .getOrDefault(option.name(), Integer.toString(usual))
            .replaceAll("[\\[\\]]", "")
            .strip()
            .split("\\s*[,x×\\s]\\s*", -1);
    if (given.length != 1 && given.length != size) {
      throw new InputException(
          Options.place(option),
          option.name() + " has " + given.length + " numbers",
          "Give one for all, or " + size + ".");
    }
    return IntStream.range(0, size)
        .map(
            i ->
                new Options(Map.of(option.name(), given[i % given.length]))
                    .whole(option, least, Integer.MAX_VALUE, usual))
        .toArray();
  }

  private static double product(int[] counts) {
    return IntStream.of(counts).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  private static double bytes(double nodes, double controls, int dimension) {
    return nodes
        * (BYTES_PER_NODE
            + (1 + Math.scalb(1.0, -dimension)) * controls * Double.BYTES * (dimension + 2));
  }

  private static void requireRoom(int[] nodes, double controls) {
    if (controls > MOST_CONTROLS) {
      throw new InputException(
          Options.place(FeedbackOptions.CONTROLS),
          "there are " + Numbers.rounded(controls, 3) + " combinations of controls",
          "Use at most " + Numbers.count(MOST_CONTROLS) + ".");
    }
    double room = HEAP_SHARE * Runtime.getRuntime().maxMemory();
    double most = Math.min(MOST_NODES, room / bytes(1, controls, nodes.length));
    if (product(nodes) > most) {
      throw new InputException(
          Options.place(FeedbackOptions.NODES),
          "a grid of "
              + Numbers.rounded(product(nodes), 12)
              + " nodes with "
              + Numbers.exact(controls)
              + " controls needs "
              + Numbers.rounded(bytes(product(nodes), controls, nodes.length) / 1e9, 3)
              + " GB, and the limits are "
              + Numbers.rounded(room / 1e9, 2)
              + " GB and "
              + Numbers.count((long) MOST_NODES)
              + " nodes",
          "With nodes="
              + (((int) StrictMath.pow(most, 1.0 / nodes.length) - 1) | 1)
              + " it would fit. Or use fewer controls, or more memory, as in TURNPIKE_JAVA_OPTS=-Xmx16g.");
    }
  }

  /**
   * The default time step in cells, from a sample of the box: short enough to cross one cell at the
   * highest speed, and to discount little.
   */
  private static double usualRatio(ControlSystem system, Lattice fine, double[][] controls) {
    Lattice sample =
        new Lattice(
            system.states(),
            IntStream.range(0, fine.axes.length)
                .map(axis -> fine.axes.length == 1 ? 33 : 5)
                .toArray());
    UnaryOperator<double[][]> kernel = system.kernel();
    double pace = 0;
    for (int node = 0; node < sample.size; node++) {
      double[] point = sample.point(node);
      for (double[] outcome :
          kernel.apply(
              Stream.of(controls)
                  .map(control -> system.moment(point, control))
                  .toArray(double[][]::new))) {
        pace =
            DoubleStream.concat(
                    DoubleStream.of(pace, 10 * outcome[ControlSystem.DISCOUNT]),
                    IntStream.range(0, point.length)
                        .mapToDouble(
                            axis ->
                                Math.abs(outcome[ControlSystem.RATES + axis]) / fine.spacing(axis)))
                .filter(Double::isFinite)
                .max()
                .orElseThrow();
      }
    }
    return pace == 0
        ? 1
        : 1
            / (pace
                * IntStream.range(0, fine.axes.length)
                    .mapToDouble(fine::spacing)
                    .min()
                    .orElseThrow());
  }

  public Scheme level(int level) {
    return levels.get(level);
  }

  /** Why a surveyed grid cannot be solved; empty if it can. */
  public String fault(Survey survey) {
    if (survey.discount() == Survey.NONE.discount()) {
      return "No control is allowed at any node: the model is undefined, misses its constraints or leaves the box everywhere. Check the equations, or lower step_ratio.";
    }
    if (survey.discount() >= 1) {
      return "The discount rate is not positive everywhere on the grid, so the values need not be finite. Raise the rate, or bound what lowers it.";
    }
    if (survey.leastDiscount() <= 0) {
      return "The time step times the discount rate reaches 1. Lower step_ratio, or use more nodes.";
    }
    return level(0).system.minimizesTime() && survey.targets() == 0
        ? "No node lies in the target. Widen the target, or use a number of nodes that puts one on it."
        : "";
  }

  /** The bytes that a master needs. The tables of moves are on the workers. */
  long memory() {
    return (long) BYTES_PER_NODE * level(0).nodes();
  }

  @Override
  public Space space() {
    return Space.ofSlabs(4L * Tile.NODES * level(0).controls.length);
  }

  @Override
  public Set<Capability> offers() {
    return Set.of(Capability.GRID);
  }

  @Override
  public Evaluator evaluator() {
    return new Evaluator() {
      @Override
      public double[][] slabs(Batch.Slabs batch) {
        return Stream.of(batch.points())
            .map(slab -> Sweeps.sweep(FeedbackProblem.this, slab, batch.length()))
            .toArray(double[][]::new);
      }
    };
  }
}
