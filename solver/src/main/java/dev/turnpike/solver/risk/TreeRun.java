package dev.turnpike.solver.risk;

import dev.turnpike.model.problem.Batch;
import dev.turnpike.model.problem.Box;
import dev.turnpike.model.random.RandomStream;
import dev.turnpike.model.random.Seed;
import dev.turnpike.model.tree.TreeProblem;
import dev.turnpike.model.tree.TreeState;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One descent on a tree, from a start at which the model is defined. It may first solve the
 * branches of an earlier end anew, and keep the better of each.
 */
final class TreeRun implements Search {
  private static final int MOST_STARTS = 200;

  /** Where starts are undefined, later ones come this many powers of ten near a bound. */
  private static final int DECADES = 4;

  private static final int COARSE_LEVELS = 4;

  private final TreeProblem problem;
  private final Seed seed;
  private final int number;
  private int starts;
  private double[] state = {};

  /** The end whose branches are being solved anew; otherwise empty. */
  private double[] earlier;

  /** Run 0 starts from the guess, and the others from straight and coarse paths in turn. */
  TreeRun(TreeProblem problem, Seed seed, int number, double[] earlier) {
    this.problem = problem;
    this.seed = seed;
    this.number = number;
    this.earlier = earlier;
  }

  private double[] state() {
    if (state.length == 0) {
      RandomStream random = seed.derive("run", number).stream("start", starts);
      double[] first = path(random);
      // A path that suits one regime and not another is rare, so after a failure all share one.
      List<double[]> paths =
          IntStream.range(0, problem.regimes())
              .mapToObj(regime -> regime == 0 || number == 0 || starts > 0 ? first : path(random))
              .toList();
      state = earlier.length == 0 ? problem.start(paths) : problem.regrown(earlier, paths);
    }
    return state;
  }

  private double[] path(RandomStream random) {
    Box box = problem.pathBox();
    if (starts == 0) {
      return number == 0
          ? random.guessOrMiddle(box)
          : random.coarsePoint(box, number % 2 == 1 ? 2 : COARSE_LEVELS);
    }
    double[] path = new double[box.dimension()];
    for (int[] control : box.paths()) {
      double near = StrictMath.pow(10, -DECADES * random.uniform());
      double[] shares = {near, 1 - near, random.uniform()};
      double share = shares[random.below(shares.length)];
      boolean aboutGuess = random.below(shares.length) == 0;
      IntStream.of(control)
          .forEach(
              i ->
                  path[i] =
                      aboutGuess
                          ? box.clamp(
                              i, box.guess()[i] + near * (box.at(i, share) - box.guess()[i]))
                          : box.at(i, share));
    }
    return path;
  }

  @Override
  public Batch<?> ask() {
    return new Batch.Slabs(new double[][] {state()}, state().length);
  }

  @Override
  public void tell(double[][] outcomes) {
    state = outcomes[0];
    TreeState.Status status = TreeState.status(state);
    if (status == TreeState.Status.UNDEFINED && ++starts < MOST_STARTS) {
      state = new double[0];
    } else if (status != TreeState.Status.RUNNING && earlier.length > 0) {
      state = problem.grafted(earlier, TreeState.score(state).feasible() ? state : earlier);
      earlier = new double[0];
    }
  }

  @Override
  public Stop stop() {
    return state.length == 0
        ? Stop.NONE
        : switch (TreeState.status(state)) {
          case NEW, RUNNING -> Stop.NONE;
          case OPTIMAL -> Stop.CONVERGED;
          case STALLED -> Stop.STALLED;
          case UNDEFINED -> Stop.FAILURES;
        };
  }

  @Override
  public boolean isProvisional() {
    return true;
  }

  @Override
  public Candidate best() {
    return state.length == 0 ? Candidate.NONE : new Candidate(state, TreeState.score(state));
  }

  @Override
  public void persist(Archive archive) {
    starts = archive.keep(starts);
    state = archive.keep(state);
    earlier = archive.keep(earlier);
  }
}
