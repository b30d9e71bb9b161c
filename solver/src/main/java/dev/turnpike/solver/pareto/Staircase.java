package dev.turnpike.solver.pareto;

import dev.turnpike.model.problem.NewtonState;
import dev.turnpike.solver.search.Archive;
import dev.turnpike.solver.search.CriteriaPoint;
import dev.turnpike.solver.search.Persistent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The points found so far on a front of two costs, f1 rising and f2 falling, with what is known of
 * the gaps between them.
 */
final class Staircase implements Persistent {
  /** Differences of less than this share of a cost's range are rounding. */
  static final double RESOLUTION = 1e-9;

  /** A point, with the gap that follows it. */
  static final class Step implements Persistent {
    CriteriaPoint point = CriteriaPoint.NONE;

    /** Where the descent that found it ended, if that is kept. */
    NewtonState end = NewtonState.NONE;

    /** The gap is known to be empty up to this f1. */
    double emptyUpTo;

    /** Whether descents have found nothing up to the middle of the rest. */
    boolean descended;

    /** Whether the gap has a new right end, from which its empty part has not been tried. */
    boolean stale;

    /** Whether a global search has found nothing that dominates the point. */
    boolean checked;

    @Override
    public void persist(Archive archive) {
      point = point.keep(archive);
      end = new NewtonState(archive.keep(end.packed()));
      emptyUpTo = archive.keep(emptyUpTo);
      descended = archive.keep(descended);
      stale = archive.keep(stale);
      checked = archive.keep(checked);
    }
  }

  private List<Step> steps = new ArrayList<>();

  int size() {
    return steps.size();
  }

  Step step(int i) {
    return steps.get(i);
  }

  List<CriteriaPoint> points() {
    return steps.stream().map(step -> step.point).toList();
  }

  double cost(int i, int objective) {
    return steps.get(i).point.costs()[objective];
  }

  double range(int objective) {
    return Math.abs(cost(size() - 1, objective) - cost(0, objective));
  }

  /** The last point with f1 at most this, or else the first. */
  int before(double cap) {
    return IntStream.range(1, size()).filter(i -> cost(i, 0) <= cap).max().orElse(0);
  }

  /**
   * Adds the best point with f1 up to the cap, unless one is as good, and drops those that it
   * dominates.
   */
  void add(CriteriaPoint point, NewtonState end, double cap, boolean checked) {
    if (!point.score().feasible() || steps.stream().anyMatch(step -> step.point.covers(point))) {
      return;
    }
    steps.removeIf(step -> point.covers(step.point));
    Step added = new Step();
    added.point = point;
    added.end = end;
    added.emptyUpTo = Math.max(cap, point.costs()[0]);
    added.checked = checked;
    int place =
        (int) steps.stream().filter(step -> step.point.costs()[0] < point.costs()[0]).count();
    steps.add(place, added);
    for (int i = Math.max(0, place - 1); i <= place && i + 1 < size(); i++) {
      step(i).descended = false;
      step(i).emptyUpTo =
          step(i).emptyUpTo > cost(i + 1, 0) - RESOLUTION * range(0)
              ? cost(i, 0)
              : step(i).emptyUpTo;
      step(i).stale = i < place && step(i).emptyUpTo > cost(i, 0) + RESOLUTION * range(0);
    }
  }

  /** The points after which the largest gaps lie, of those that may still hold another. */
  int[] largestGaps(int most) {
    return IntStream.range(0, size() - 1)
        .filter(
            i ->
                width(i) > RESOLUTION * range(0)
                    && height(i) > RESOLUTION * range(1)
                    && middle(i) < cost(i + 1, 0))
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                i -> -(step(i).stale ? cost(i + 1, 0) - cost(i, 0) : width(i)) * height(i)))
        .limit(most)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** Of the part of a gap that is not known to be empty. */
  double middle(int gap) {
    return (step(gap).emptyUpTo + cost(gap + 1, 0)) / 2;
  }

  private double width(int gap) {
    return cost(gap + 1, 0) - step(gap).emptyUpTo;
  }

  private double height(int gap) {
    return cost(gap, 1) - cost(gap + 1, 1);
  }

  @Override
  public void persist(Archive archive) {
    steps = archive.keep(steps, new Step(), step -> archive.keep(step, Step::new));
  }
}
