package dev.turnpike.solver.auto;

import dev.turnpike.model.problem.Box;
import dev.turnpike.model.problem.Space;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Oracle;
import dev.turnpike.solver.search.Scripted;
import dev.turnpike.solver.search.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the decisions that have no effect near an answer, though they have elsewhere. Nothing there
 * points a search to a better value, so runs that end alike on such a plateau prove nothing.
 */
final class PlateauTest extends Scripted {
  /** A decision is moved by this share of its size. */
  private static final double NUDGE = 1e-2;

  private static final int SAME_ULPS = 4;
  private static final int MOST_DECISIONS = 100;

  /** The pairs of points at which a flat decision is tried further away. */
  private static final int PAIRS = 8;

  private final Seed seed;
  private Candidate answer;
  private int[] flat = {};

  PlateauTest(Space space, Seed seed, Candidate answer) {
    super(space, Long.MAX_VALUE);
    this.seed = seed;
    this.answer = answer;
  }

  /**
   * The decisions that it tests: the real ones that the cost is computed from, or a spread of them.
   */
  static List<int[]> tested(Space space) {
    Box box = space.box();
    List<int[]> all =
        box.paths().stream()
            .filter(path -> !box.isInteger(path[0]))
            .filter(path -> space.inCost().get(box.decision()[path[0]]))
            .toList();
    int apart = 1 + all.size() / (MOST_DECISIONS + 1);
    return IntStream.range(0, all.size()).filter(k -> k % apart == 0).mapToObj(all::get).toList();
  }

  /** The first coordinate of each such decision. */
  int[] flat() {
    return flat;
  }

  @Override
  protected Stop step(Oracle oracle) {
    List<int[]> paths = tested(space);
    List<Candidate> near =
        oracle.score(
            paths.stream().flatMap(path -> Stream.of(nudged(path, -1), nudged(path, 1))).toList());
    List<int[]> level =
        IntStream.range(0, paths.size())
            .filter(
                k ->
                    near.subList(2 * k, 2 * k + 2).stream()
                        .allMatch(each -> each.score().feasible() && isSame(each, answer)))
            .mapToObj(paths::get)
            .toList();
    boolean allLevel = level.size() == paths.size() && space.box().integers().length == 0;
    List<Candidate> far =
        oracle.score(
            allLevel ? List.of() : level.stream().flatMap(path -> pairs(path).stream()).toList());
    flat =
        IntStream.range(0, level.size())
            .filter(
                k ->
                    allLevel
                        || IntStream.range(k * PAIRS, (k + 1) * PAIRS)
                            .anyMatch(pair -> differ(far.get(2 * pair), far.get(2 * pair + 1))))
            .map(k -> level.get(k)[0])
            .toArray();
    note(answer);
    return Stop.CONVERGED;
  }

  private double[] nudged(int[] path, int direction) {
    Box box = space.box();
    double[] point = answer.point().clone();
    for (int i : path) {
      double size = Math.max(Math.abs(point[i]), Math.min(1, box.width(i)));
      point[i] = box.clamp(i, point[i] + direction * NUDGE * size);
    }
    return point;
  }

  /**
   * Points that differ in one decision alone: about the answer, and about points on a log scale.
   */
  private List<double[]> pairs(int[] path) {
    RandomStream random = seed.stream("plateau", path[0]);
    LogScale scale = new LogScale(space.box(), NUDGE);
    List<double[]> points = new ArrayList<>();
    for (int pair = 0; pair < PAIRS; pair++) {
      double[] base = pair < PAIRS / 2 ? answer.point() : scale.plain(random.point(scale.box()));
      double[] other =
          pair % 2 == 0 ? random.point(space.box()) : scale.plain(random.point(scale.box()));
      double[] changed = base.clone();
      IntStream.of(path).forEach(i -> changed[i] = other[i]);
      points.add(base);
      points.add(changed);
    }
    return points;
  }

  private static boolean differ(Candidate first, Candidate second) {
    return !first.score().failed() && !second.score().failed() && !isSame(first, second);
  }

  private static boolean isSame(Candidate first, Candidate second) {
    double cost = second.score().cost();
    return Math.abs(first.score().cost() - cost) <= SAME_ULPS * Math.ulp(cost);
  }

  @Override
  protected void keep(Archive archive) {
    answer = archive.keep(answer);
    flat = archive.keep(flat);
  }
}
