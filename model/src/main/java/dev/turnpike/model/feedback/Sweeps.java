package dev.turnpike.model.feedback;

import dev.turnpike.model.problem.Batch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sweeps over one grid, as batches. The grid is cut into slabs by its size alone, so the bits do
 * not depend on who sweeps which. A slab is a header, the values within a step of it, and maybe its
 * policy.
 */
public final class Sweeps {
  /** What a sweep does. */
  public enum Kind {
    /** Gives a {@link Survey}, and the fixed values. */
    SURVEY,
    /** Takes the best control at each node. */
    IMPROVE,
    /** Follows the policy for one step. */
    EVALUATE,
    /** Comes nearer to the policy's value than many such steps would. */
    RELAX
  }

  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final int KIND = 0;
  private static final int LEVEL = 1;
  private static final int FIRST_TILE = 2;
  private static final int TILES = 3;
  private static final int WINDOW_START = 4;
  private static final int OUTSIDE = 5;
  private static final int HEADER = 6;

  private static final int FEWEST_TILES = 4;
  private static final int MOST_SLABS = 128;
  private static final int PASSES = 16;

  private final Scheme scheme;
  private final int level;
  private final int tiles;
  private final int halo;
  private final double outside;

  /** Before the survey, give {@link Survey#NONE}. */
  public Sweeps(FeedbackProblem problem, int level, Survey survey) {
    scheme = problem.level(level);
    this.level = level;
    halo = survey.reach() + IntStream.of(scheme.lattice.strides).sum();
    tiles =
        Math.min(
            scheme.tileCount(),
            IntStream.of(FEWEST_TILES, scheme.tileCount() / MOST_SLABS + 1, halo / Tile.NODES + 1)
                .max()
                .orElseThrow());
    // Where leaving is forbidden and yet unavoidable, it costs more than any way of staying.
    outside =
        !Double.isNaN(scheme.boundary)
            ? scheme.boundary
            : scheme.system.minimizesTime() ? 1 : 2 * survey.highest() - survey.lowest();
  }

  private int slab() {
    return Math.min(tiles * Tile.NODES, scheme.nodes());
  }

  /** {@code state} holds the values, and then the policy. */
  public Batch<?> batch(Kind kind, double[] state) {
    int nodes = scheme.nodes();
    int slab = slab();
    int window = kind == Kind.SURVEY ? 0 : Math.min(nodes, slab + 2 * halo);
    boolean followsPolicy = kind == Kind.EVALUATE || kind == Kind.RELAX;
    double[][] slabs =
        new double[(nodes + slab - 1) / slab][HEADER + window + (followsPolicy ? slab : 0)];
    for (int s = 0; s < slabs.length; s++) {
      int start = Math.max(0, Math.min(nodes - window, s * slab - halo));
      System.arraycopy(
          new double[] {KINDS.indexOf(kind), level, s * tiles, tiles, start, outside},
          0,
          slabs[s],
          0,
          HEADER);
      if (window > 0) {
        System.arraycopy(state, start, slabs[s], HEADER, window);
      }
      if (followsPolicy) {
        System.arraycopy(
            state, nodes + s * slab, slabs[s], HEADER + window, Math.min(slab, nodes - s * slab));
      }
    }
    return new Batch.Slabs(
        slabs, kind == Kind.SURVEY ? Survey.LENGTH + slab : followsPolicy ? slab : 2 * slab);
  }

  public static Survey survey(double[][] outcomes) {
    return Stream.of(outcomes).map(Survey::of).reduce(Survey.NONE, Survey::with);
  }

  /**
   * The state to start from, after a survey: the fixed values, and elsewhere the given ones or the
   * scheme's own first.
   */
  public double[] first(double[][] outcomes, double[] given) {
    double[] state = new double[2 * scheme.nodes()];
    int slab = slab();
    for (int node = 0; node < scheme.nodes(); node++) {
      double fixed = outcomes[node / slab][Survey.LENGTH + node % slab];
      state[node] =
          !Double.isNaN(fixed)
              ? fixed
              : given.length > 0 ? given[node] : scheme.system.minimizesTime() ? 1 : 0;
    }
    Arrays.fill(state, scheme.nodes(), state.length, Tile.NO_CONTROL);
    return state;
  }

  /** The state after any other sweep. */
  public double[] next(double[][] outcomes, double[] state) {
    int nodes = scheme.nodes();
    int slab = slab();
    double[] next = state.clone();
    for (int s = 0; s < outcomes.length; s++) {
      for (int part = 0; part < outcomes[s].length / slab; part++) {
        System.arraycopy(
            outcomes[s],
            part * slab,
            next,
            part * nodes + s * slab,
            Math.min(slab, nodes - s * slab));
      }
    }
    return next;
  }

  /** Sweeps one slab. */
  static double[] sweep(FeedbackProblem problem, double[] slab, int length) {
    Scheme scheme = problem.level((int) slab[LEVEL]);
    List<Tile> own =
        IntStream.range(
                (int) slab[FIRST_TILE],
                Math.min(scheme.tileCount(), (int) (slab[FIRST_TILE] + slab[TILES])))
            .mapToObj(scheme::tile)
            .toList();
    int first = own.get(0).first;
    int shift = HEADER - (int) slab[WINDOW_START];
    double[] out = new double[length];
    Kind kind = KINDS.get((int) slab[KIND]);
    if (kind == Kind.SURVEY) {
      System.arraycopy(
          own.stream().map(Tile::survey).reduce(Survey.NONE, Survey::with).numbers(),
          0,
          out,
          0,
          Survey.LENGTH);
      own.forEach(
          tile ->
              System.arraycopy(tile.fixed, 0, out, Survey.LENGTH + tile.first - first, tile.size));
    } else if (kind == Kind.IMPROVE) {
      own.forEach(
          tile -> tile.improve(slab, shift, slab[OUTSIDE], out, tile.first - first, length / 2));
    } else {
      PolicyEquations equations = new PolicyEquations(scheme.lattice, first, length);
      own.forEach(
          tile ->
              tile.follow(
                  slab, slab.length - length + tile.first - first, slab[OUTSIDE], equations));
      if (kind == Kind.EVALUATE) {
        equations.evaluate(slab, shift, out);
      } else {
        equations.relax(slab.clone(), shift, PASSES, out);
      }
    }
    return out;
  }
}
