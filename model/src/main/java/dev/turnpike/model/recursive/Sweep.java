package dev.turnpike.model.recursive;

import dev.turnpike.model.math.Vectors;
import dev.turnpike.model.problem.Batch;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One application of the Bellman operator at some states, for every combination of the chains, as a
 * batch. It is cut into slabs by its size alone, so the bits do not depend on who takes which. A
 * slab is a header, its points, and the coefficients of the value that is expected.
 */
public final class Sweep {
  /** What is done at each state. */
  public enum Kind {
    /** The given controls are followed. */
    FOLLOW,
    /** The best near them are found. */
    IMPROVE,
    /** Distant ones are tried too. */
    SCAN,
    /** Likewise, with a finer quadrature, whose error so shows. */
    CHECK
  }

  /**
   * What an improving sweep found, in the order of {@link Fit}.
   *
   * @param later the discounted expected cost after the period
   * @param binds whether a bound or a constraint holds the controls anywhere
   * @param trouble the first state with no feasible control, in words; or nothing
   */
  public record Improved(
      double[] costs, double[] later, double[] controls, boolean binds, String trouble) {
    public double[] values() {
      return IntStream.range(0, costs.length).mapToDouble(k -> costs[k] + later[k]).toArray();
    }
  }

  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final int KIND = 0;
  private static final int LEVEL = 1;
  private static final int COMBINATION = 2;
  private static final int COUNT = 3;
  private static final int SCALE = 4;
  private static final int WALL = 5;
  private static final int HEADER = 6;

  // An improved point is its cost, its later cost, its standing and its controls. The standing is
  // one of these, or the number of the constraint that is missed.
  private static final int FREE = -1;
  private static final int BINDS = -2;
  private static final int UNDEFINED = -3;
  private static final int CONTROLS = 3;

  private static final int MOST_SLABS = 64;

  /** A slab of fewer operations is not worth sending. */
  private static final double LEAST_WORK = 3e5;

  private final RecursiveProblem problem;
  private final RecursiveModel model;
  private final Kind kind;
  private final Level level;
  private final double[][] states;
  private final int perSlab;
  private final int slabsEach;
  private final int width;

  public Sweep(RecursiveProblem problem, Kind kind, Level level, double[][] states) {
    this.problem = problem;
    this.kind = kind;
    this.level = level;
    this.states = states;
    model = problem.model;
    double wanted =
        Math.min(
            (double) MOST_SLABS / model.shocks.combinations.length,
            problem.work(level, states.length) * (kind == Kind.FOLLOW ? 1 : 10) / LEAST_WORK);
    perSlab = (int) Math.ceil(states.length / Math.max(1, Math.floor(wanted)));
    slabsEach = (states.length + perSlab - 1) / perSlab;
    width = kind == Kind.FOLLOW ? 1 : CONTROLS + model.controls.size();
  }

  /** {@code values} are at the level's nodes, and {@code controls} at this sweep's states. */
  public Batch.Slabs batch(double[] values, double[] controls, double wall) {
    int m = model.controls.size();
    int n = model.states.size();
    double scale = Vectors.largest(values);
    double[][] slabs = new double[slabsEach * model.shocks.combinations.length][];
    for (int y = 0; y < model.shocks.combinations.length; y++) {
      double[] expected = problem.expected(level, values, y);
      for (int s = 0; s < slabsEach; s++) {
        int count = Math.min(perSlab, states.length - s * perSlab);
        DoubleBuffer slab =
            DoubleBuffer.allocate(HEADER + count * (m + n) + expected.length)
                .put(new double[] {KINDS.indexOf(kind), level.code(), y, count, scale, wall});
        for (int k = s * perSlab; k < s * perSlab + count; k++) {
          slab.put(controls, (y * states.length + k) * m, m).put(states[k]);
        }
        slabs[y * slabsEach + s] = slab.put(expected).array();
      }
    }
    return new Batch.Slabs(slabs, perSlab * width);
  }

  static double[] answer(
      RecursiveProblem problem, Improvement improvement, double[] slab, int length) {
    Kind kind = KINDS.get((int) slab[KIND]);
    int m = problem.model.controls.size();
    int size = m + problem.model.states.size();
    int count = (int) slab[COUNT];
    improvement.bellman.use(
        problem.basis(Level.of((int) slab[LEVEL])),
        slab,
        HEADER + count * size,
        (int) slab[COMBINATION],
        kind == Kind.CHECK ? problem.finer : problem.quadrature,
        slab[WALL]);
    if (kind == Kind.FOLLOW) {
      double[] later = new double[count];
      improvement.bellman.expect(slab, HEADER, later);
      return Arrays.copyOf(later, length);
    }
    List<double[]> starts =
        IntStream.range(0, count)
            .mapToObj(k -> Arrays.copyOfRange(slab, HEADER + k * size, HEADER + (k + 1) * size))
            .toList();
    DoubleBuffer outcome = DoubleBuffer.allocate(length);
    for (Improvement.Optimum found :
        improvement.improve(starts, kind != Kind.IMPROVE, slab[SCALE])) {
      outcome.put(found.at.cost).put(found.at.later).put(standing(found)).put(found.point, 0, m);
    }
    return outcome.array();
  }

  private static int standing(Improvement.Optimum found) {
    double[] rows = found.at.rows;
    if (found.at.isFeasible()) {
      return found.binds ? BINDS : FREE;
    }
    return found.at.isDefined()
        ? IntStream.range(0, rows.length).reduce((a, b) -> rows[b] > rows[a] ? b : a).orElseThrow()
        : UNDEFINED;
  }

  /** The discounted expected cost after each state, from the outcomes of {@link Kind#FOLLOW}. */
  public double[] followed(double[][] outcomes) {
    return columns(outcomes, 0, 1);
  }

  public Improved improved(double[][] outcomes) {
    double[] standings = columns(outcomes, 2, 1);
    String trouble =
        IntStream.range(0, standings.length)
            .filter(k -> standings[k] != FREE && standings[k] != BINDS)
            .limit(1)
            .mapToObj(
                k ->
                    "At "
                        + model.describe(states[k % states.length], k / states.length)
                        + ", no control was found "
                        + (standings[k] == UNDEFINED
                            ? "at which the model is defined"
                            : "that meets "
                                + model.formulation.constraints().get((int) standings[k]).text()))
            .findFirst()
            .orElse("");
    return new Improved(
        columns(outcomes, 0, 1),
        columns(outcomes, 1, 1),
        columns(outcomes, CONTROLS, width - CONTROLS),
        DoubleStream.of(standings).anyMatch(each -> each == BINDS),
        trouble);
  }

  private double[] columns(double[][] outcomes, int first, int count) {
    double[] all = new double[model.shocks.combinations.length * states.length * count];
    for (int s = 0, at = 0; s < outcomes.length; s++) {
      for (int k = 0; k < Math.min(perSlab, states.length - s % slabsEach * perSlab); k++) {
        for (int c = 0; c < count; c++) {
          all[at++] = outcomes[s][k * width + first + c];
        }
      }
    }
    return all;
  }
}
