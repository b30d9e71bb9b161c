package dev.turnpike.solver.integer;

import dev.turnpike.model.problem.Branch;
import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.model.problem.Score;
import dev.turnpike.model.problem.Space;
import dev.turnpike.solver.local.Descent;
import dev.turnpike.solver.local.Goal;
import dev.turnpike.solver.local.Precision;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.Candidate;
import dev.turnpike.solver.search.Probe;
import dev.turnpike.solver.search.Search;
import dev.turnpike.solver.search.Staged;
import dev.turnpike.solver.search.Stop;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Branch and bound (Land and Doig, 1960; Dakin, 1965) on relaxations solved by Newton's method. It
 * dives until a region is closed, and then takes the one with the lowest bound. The bounds are true
 * only if the relaxation is convex; otherwise this is one more way to search. No event may depend
 * on decisions.
 */
public final class BranchAndBound extends Staged implements Bounding {
  /** A value this near a whole number is tried as one. */
  private static final double WHOLE = 1e-6;

  /** A descent that ends with less excess than this has not shown a region to be empty. */
  private static final double CLEARLY_INFEASIBLE = 1e-6;

  /** A region is closed if it can gain no more than this share of the best cost. */
  private static final double GAP = 1e-9;

  private static final Goal GOAL = Goal.FROM_AFAR.within(Goal.ITERATIONS / 5);

  private final Space space;
  private final int[] integers;
  private final long mostRegions;
  private final PriorityQueue<Region> open = new PriorityQueue<>(Region.BEST_FIRST);
  private final Pseudocosts pseudocosts;
  private double[] start;
  private long created = 1;
  private Candidate best = Candidate.NONE;
  private Precision precision = Precision.NONE;

  /** The lowest bound of the regions that were closed. */
  private double closedBound = Double.POSITIVE_INFINITY;

  /** The start is scored first, so that a search that is cut short has a point to show. */
  private final Probe first;

  private Region region = Region.WHOLE;
  private Descent relaxed;

  /** With the integers of the relaxation rounded, once that has ended near whole numbers. */
  private Optional<Descent> rounded = Optional.empty();

  private Stop stop = Stop.NONE;

  public BranchAndBound(Space space, double[] start, long mostRegions) {
    this.space = space;
    this.start = start;
    this.mostRegions = mostRegions;
    integers = space.box().integers();
    pseudocosts = new Pseudocosts(integers.length);
    first = new Probe(start);
    relaxed = relaxation();
  }

  private Descent relaxation() {
    Branch branch = region.relaxation(space.box());
    double[] point = start.clone();
    for (int k = 0; k < integers.length; k++) {
      point[integers[k]] = (branch.lower()[k] + branch.upper()[k]) / 2;
    }
    return new Descent(space, point, branch, GOAL, NewtonState.NONE);
  }

  @Override
  protected Search stage() {
    return first.finished() ? rounded.orElse(relaxed) : first;
  }

  @Override
  protected void advance() {
    rounded.ifPresentOrElse(this::takeRounded, this::learn);
    double[] values = values();
    Branch ranges = region.relaxation(space.box());
    int[] free =
        IntStream.range(0, integers.length)
            .filter(k -> ranges.lower()[k] < ranges.upper()[k])
            .toArray();
    int[] fractional =
        IntStream.of(free)
            .filter(k -> Math.abs(values[k] - Math.rint(values[k])) > WHOLE)
            .toArray();
    if (isEmpty()) {
      close(Double.POSITIVE_INFINITY);
    } else if (cannotGain(bound() + relaxed.precision().uncertainty())) {
      close(bound() - relaxed.precision().uncertainty());
    } else if (fractional.length == 0 && rounded.isEmpty()) {
      rounded = Optional.of(rounding(values));
    } else if (free.length == 0) {
      close(leafBound(rounded.orElseThrow()));
    } else {
      divide(pseudocosts.choose(fractional.length > 0 ? fractional : free, values), values, ranges);
    }
  }

  private void learn() {
    int last = region.integers().length - 1;
    if (last >= 0 && relaxed.isOptimal()) {
      pseudocosts.note(region.integers()[last], region.moves()[last], bound() - region.bound());
    }
    if (last < 0 && relaxed.isOptimal()) {
      start = relaxed.best().point();
    }
  }

  private void takeRounded(Descent descent) {
    if (descent.best().beats(best)) {
      best = descent.best();
      precision = descent.precision();
    }
  }

  /** The integers where the relaxation ended, within their ranges. */
  private double[] values() {
    Branch ranges = region.relaxation(space.box());
    double[] point = relaxed.best().point();
    return IntStream.range(0, integers.length)
        .mapToDouble(
            k -> Math.max(ranges.lower()[k], Math.min(ranges.upper()[k], point[integers[k]])))
        .toArray();
  }

  private boolean isEmpty() {
    Score score = relaxed.best().score();
    return relaxed.isInfeasible() && !score.failed() && score.violation() > CLEARLY_INFEASIBLE;
  }

  /** A relaxation that was not solved says no more than its parent's. */
  private double bound() {
    return relaxed.isOptimal() ? relaxed.best().score().cost() : region.bound();
  }

  /** With every integer held, the true model has the last word. */
  private double leafBound(Descent held) {
    Score score = held.best().score();
    if (space.box().reals().length == 0) {
      return score.feasible() ? score.cost() : Double.POSITIVE_INFINITY;
    }
    return held.isOptimal()
        ? score.cost() - held.precision().uncertainty()
        : bound() - relaxed.precision().uncertainty();
  }

  private boolean cannotGain(double bound) {
    double cost = best.score().cost();
    return best.score().feasible()
        && bound >= cost - GAP * Math.abs(cost) - precision.uncertainty();
  }

  private Descent rounding(double[] values) {
    double[] point = relaxed.best().point().clone();
    for (int k = 0; k < integers.length; k++) {
      point[integers[k]] = Math.rint(values[k]) + 0.0;
    }
    return new Descent(
        space, point, Branch.ONLY, Goal.NEARBY.within(GOAL.iterations()), NewtonState.NONE);
  }

  private void divide(int k, double[] values, Branch ranges) {
    double below = Math.min(Math.floor(values[k]), ranges.upper()[k] - 1);
    Region down =
        region.cut(created++, bound(), k, below + 0.0, Math.min(-WHOLE, below - values[k]));
    Region up =
        region.cut(created++, bound(), k, below + 1, Math.max(WHOLE, below + 1 - values[k]));
    boolean rises = values[k] - below >= 0.5;
    open.add(rises ? down : up);
    enter(rises ? up : down);
  }

  private void close(double bound) {
    closedBound = Math.min(closedBound, bound);
    while (!open.isEmpty() && cannotGain(open.element().bound())) {
      closedBound = Math.min(closedBound, open.remove().bound());
    }
    if (open.isEmpty()) {
      stop = Stop.CONVERGED;
    } else {
      enter(open.remove());
    }
  }

  private void enter(Region next) {
    region = next;
    rounded = Optional.empty();
    relaxed = relaxation();
    stop = created > mostRegions ? Stop.ITERATIONS : Stop.NONE;
  }

  @Override
  public double lowerBound() {
    double bound = stop == Stop.CONVERGED ? closedBound : Math.min(closedBound, region.bound());
    bound = open.isEmpty() ? bound : Math.min(bound, open.element().bound());
    return best.score().feasible() ? Math.min(bound, best.score().cost()) : bound;
  }

  /** Of the descent that found the best point, with its integers held. */
  public Precision precision() {
    return precision;
  }

  @Override
  public Stop stop() {
    return stop;
  }

  @Override
  public Candidate best() {
    return best.score().failed() ? first.best() : best;
  }

  @Override
  public void persist(Archive archive) {
    List<Region> regions =
        archive.keep(
            open.stream().sorted(Region.BEST_FIRST).toList(),
            Region.WHOLE,
            each -> each.keep(archive));
    open.clear();
    open.addAll(regions);
    pseudocosts.persist(archive);
    first.persist(archive);
    start = archive.keep(start);
    created = archive.keep(created);
    best = archive.keep(best);
    precision = precision.keep(archive);
    closedBound = archive.keep(closedBound);
    region = region.keep(archive);
    relaxed.persist(archive);
    rounded = archive.keep(rounded, () -> Descent.blank(space));
    stop = archive.keep(stop);
  }
}
